import re
from importlib import metadata

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import dev


@pytest.fixture
def steps(tmp_path, monkeypatch):
    """Records the set-up's commands in place of running them. Those with a `failing` word fail."""

    class Steps(list):
        failing = ()

    def succeeds(*command, quietly=False):
        steps.append(" ".join(map(str, command)))
        return not any(word in steps[-1] for word in steps.failing)

    steps = Steps()
    (tmp_path / "python").touch()
    monkeypatch.setattr(dev, "succeeds", succeeds)
    monkeypatch.setattr(dev, "VENV", tmp_path)
    monkeypatch.setattr(dev, "PYTHON", tmp_path / "python")
    return steps


def test_every_requirement_has_a_plain_pin_that_meets_it():
    lines = (dev.ROOT / "constraints.txt").read_text().splitlines()
    pins = [re.fullmatch(r"([\w.-]+)==([\d.]+)", line) for line in lines if line[0] != "#"]
    versions = {canonicalize_name(pin[1]): pin[2] for pin in pins}
    for requirement in map(Requirement, dev.requirements(tools=True)):
        assert versions[canonicalize_name(requirement.name)] in requirement.specifier
    for requirement in map(Requirement, dev.requirements(tools=False)):
        assert metadata.version(requirement.name) in requirement.specifier


def test_set_up_happens_once_and_keeps_a_working_environment(steps):
    dev.set_up_python(tools=False)
    assert "--constraint" in steps[-1]
    assert not any("--clear" in step or " pytest-qt" in step for step in steps)
    steps.clear()
    dev.set_up_python(tools=False)
    assert steps == []


def test_a_failed_set_up_is_tried_without_pins_and_again_next_time(steps):
    steps.failing = ["pip install"]
    with pytest.raises(SystemExit, match="could not be installed"):
        dev.set_up_python(tools=False)
    steps.failing = ["--constraint"]
    dev.set_up_python(tools=False)
    assert "--prefer-binary" in steps[-1]


def test_without_rights_the_command_to_install_is_printed(steps, monkeypatch, capsys):
    steps.failing = ["sudo"]
    monkeypatch.setattr(dev.os, "geteuid", lambda: 1000, raising=False)
    monkeypatch.setattr(dev.shutil, "which", lambda name: name)
    assert not dev.install_system_packages(["libegl1", "libgl1"])
    assert "sudo apt-get install libegl1 libgl1" in capsys.readouterr().err
    assert steps == ["sudo -n true"]
