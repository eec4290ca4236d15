"""Real faults, each in a process of its own."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from engine.project.file import open_project, save_project
from engine.project.project import Project

ROOT = Path(__file__).parents[4]
PRELUDE = """
import encodings.utf_8_sig, os, subprocess, sys, time
from pathlib import Path
import numpy as np
from engine.core.errors import InputError
from engine.project.file import open_project, save_project
from engine.core.progress import Progress
from engine.project.project import Project
from engine.tables.table import Table

path = Path(sys.argv[1])
large = Project("Large", tables={"a": Table.of({"x": np.random.default_rng(1).random(50_000)})})

def try_to_save():
    try:
        save_project(large, path)
    except InputError as error:
        print(ascii(str(error)))
    print(open_project(path).name, len(os.listdir(path.parent)))
"""
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX limits and permissions")


def command(script, path):
    return [sys.executable, "-c", PRELUDE + script, str(path)]


def output(words):
    done = subprocess.run(words, cwd=ROOT, capture_output=True, text=True, check=True)
    assert done.stderr == ""
    return done.stdout.splitlines()


@pytest.fixture
def path():
    # pytest's own folders are closed to other users.
    with tempfile.TemporaryDirectory(prefix="Pêche du Nord ") as folder:
        save_project(Project("Good"), Path(folder) / "stock.leadline")
        yield Path(folder) / "stock.leadline"


def test_killed_during_a_save(path):
    script = """
def hang(fraction, text):
    print("writing", flush=True)
    time.sleep(60)
save_project(large, path, Progress(hang))
"""
    with subprocess.Popen(command(script, path), cwd=ROOT, stdout=subprocess.PIPE) as child:
        assert child.stdout.readline().strip() == b"writing"
        child.kill()
    assert open_project(path).name == "Good"

    [left_behind] = set(path.parent.iterdir()) - {path}
    os.utime(left_behind, (1e9, 1e9))
    save_project(Project("Later"), path)
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.skipif(not shutil.which("unshare"), reason="needs a private mount")
@pytest.mark.parametrize(
    ("options", "cause"), [("rw", "The disk is full"), ("ro", "The folder is read-only")]
)
def test_a_full_disk_and_a_locked_one(path, options, cause):
    private = ["unshare", "--map-root-user", "--mount"]
    mount = ["mount", "-t", "tmpfs", "-o", "size=64k", "tmpfs", str(path.parent)]
    if subprocess.run([*private, *mount], capture_output=True).returncode:
        pytest.skip("private mounts are not allowed here")
    script = f"""
subprocess.check_call({mount!a})
save_project(Project("Good"), path)
subprocess.check_call(["mount", "-o", "remount,{options}", path.parent])
try_to_save()
"""
    message, state = output([*private, *command(script, path)])
    assert cause in message
    assert "The earlier file is unchanged" in message
    assert state == "Good 1"


@posix_only
def test_a_file_too_large_for_the_disk(path):
    script = (
        "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000)); try_to_save()"
    )
    message, state = output(command(script, path))
    assert "cannot hold a file of this size" in message
    assert state == "Good 1"


@posix_only
@pytest.mark.parametrize(
    ("folder_mode", "file_mode", "cause"),
    [(0o555, 0o666, "The folder is read-only"), (0o777, 0o444, "The file is read-only")],
)
def test_no_permission(path, folder_mode, file_mode, cause):
    path.chmod(file_mode)
    path.parent.chmod(folder_mode)
    script = """
open_project(path)
if os.geteuid() == 0:
    os.setuid(65534)
try_to_save()
"""
    message, state = output(command(script, path))
    assert cause in message
    assert state == "Good 1"
