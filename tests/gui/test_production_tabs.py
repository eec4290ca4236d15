def test_the_example_says_that_msy_is_poorly_known_until_r_is_limited(driver):
    driver.open_example("production")
    assert "poorly known" in driver.tab.session.run.result.summary
    driver.enter_setting(driver.tab.form, "r_range", "0.1, 0.4")
    driver.wait(lambda: driver.tab.session.run.settings_used["r_range"] == (0.1, 0.4))
    assert "poorly known" not in driver.tab.session.run.result.summary


def test_a_range_for_r_typed_in_the_form_becomes_its_prior(driver):
    driver.open_example("state-space")
    driver.enter_setting(driver.tab.form, "resilience", "0.2, 0.3")
    assert driver.status != "Up to date"
    driver.press("F5")
    driver.wait(lambda: driver.status == "Up to date")
    priors = driver.tab.session.run.result.table("priors")
    assert [round(priors[end][0], 6) for end in ("q05", "q95")] == [0.2, 0.3]
