from engine.analysis.notes import digest, merged_notes, with_seen
from engine.core.result import Note

BLANKS = Note("warning", "rows-left-out", "24 records were left out.", is_minor=True)
RUNS = Note("warning", "runs-test", "The residuals run.")
CONTRAST = Note("warning", "weakly-determined", "There is too little contrast.")
FATAL = Note("serious", "not-converged", "It did not converge.")


def test_what_bears_on_the_answer_leads_and_housekeeping_stands_apart():
    found = digest([BLANKS, RUNS, CONTRAST, RUNS, FATAL], {})
    assert (found.pressing, found.housekeeping) == ((FATAL, CONTRAST, RUNS), (BLANKS,))


def test_a_warning_stays_seen_under_a_runs_title_but_a_serious_note_never_is():
    seen = with_seen(with_seen({}, RUNS, " A known change of gear. "), FATAL, "No matter.")
    [repeated] = merged_notes({"XSA": [RUNS]})
    found = digest([repeated, FATAL], seen)
    assert (found.pressing, found.seen) == ((FATAL,), ((repeated, "A known change of gear."),))
    assert digest([RUNS], with_seen(seen, repeated, "")).pressing == (RUNS,)


def test_five_runs_share_their_warnings():
    other = Note("warning", "runs-test", "They run for longer.")
    merged = merged_notes({**{name: [RUNS, CONTRAST] for name in "ABCD"}, "E": [other]})
    assert [one.text for one in merged] == [
        "A, B, C and D: The residuals run. A like warning stands for E.",
        "A, B, C and D: There is too little contrast.",
    ]
