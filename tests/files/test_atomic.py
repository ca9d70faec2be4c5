import errno
import os
import signal
import stat
import subprocess
import sys

import pytest

from qaplayout.files.atomic import write_atomically
from qaplayout.model.errors import InputError
from tests.data import ROOT

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX modes, links and signals")


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "plant.qapl"
    path.write_bytes(b"old")
    return path


def save_in_a_child(path, preparation):
    script = (
        "import os, resource, signal, sys\n"
        "from qaplayout.files.atomic import write_atomically\n"
        f"{preparation}\n"
        "write_atomically(sys.argv[1], b'new' * 100_000)"
    )
    return subprocess.run(
        [sys.executable, "-B", "-c", script, path], cwd=ROOT, capture_output=True, text=True
    )


def test_it_replaces_the_file_and_leaves_nothing_else(old):
    write_atomically(old, b"new")
    assert old.read_bytes() == b"new"
    assert list(old.parent.iterdir()) == [old]


def test_the_data_is_on_the_disk_before_it_takes_the_name(old, monkeypatch):
    seen = []
    monkeypatch.setattr(os, "fsync", lambda file: seen.append((os.fstat(file).st_size, old.read_bytes())))
    write_atomically(old, b"newer")
    assert seen[0] == (5, b"old")


def test_a_full_disk_leaves_the_old_file_whole(old, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match=r"plant\.qapl could not be written: the disk is full"):
        write_atomically(old, b"new")
    assert old.read_bytes() == b"old"
    assert list(old.parent.iterdir()) == [old]


@posix
def test_a_write_that_the_system_cuts_short_leaves_the_old_file_whole(old):
    child = save_in_a_child(old, "resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))")
    assert "plant.qapl could not be written: file too large" in child.stderr
    assert old.read_bytes() == b"old"
    assert list(old.parent.iterdir()) == [old]


@posix
@pytest.mark.parametrize(
    ("preparation", "cause"),
    [
        (
            "signal.signal(signal.SIGXFSZ, signal.SIG_DFL)\n"
            "resource.setrlimit(resource.RLIMIT_CORE, (0, 0))\n"
            "resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))",
            "SIGXFSZ",
        ),
        ("os.fsync = lambda file: os.kill(os.getpid(), signal.SIGKILL)", "SIGKILL"),
    ],
    ids=["while writing", "before renaming"],
)
def test_a_kill_in_mid_save_leaves_the_old_file_whole(old, preparation, cause):
    assert save_in_a_child(old, preparation).returncode == -signal.Signals[cause]
    assert old.read_bytes() == b"old"
    write_atomically(old, b"again")
    assert old.read_bytes() == b"again"


@posix
def test_it_keeps_permissions_and_gives_a_new_file_the_usual_ones(old):
    usual = stat.S_IMODE(old.stat().st_mode)
    old.chmod(0o640)
    write_atomically(old, b"new")
    write_atomically(old.with_name("new.qapl"), b"new")
    assert stat.S_IMODE(old.stat().st_mode) == 0o640
    assert stat.S_IMODE(old.with_name("new.qapl").stat().st_mode) == usual


@posix
def test_it_writes_through_a_symbolic_link(old):
    link = old.with_name("link.qapl")
    link.symlink_to(old.name)
    write_atomically(link, b"new")
    assert link.is_symlink()
    assert old.read_bytes() == b"new"


@posix
def test_a_pipe_stays_a_pipe(tmp_path):
    os.mkfifo(pipe := tmp_path / "plan.svg")
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:  # noqa: PTH123
        write_atomically(pipe, b"new")
        assert reader.read() == b"new"
    assert pipe.is_fifo()


def test_a_write_protected_file_is_refused(old, monkeypatch):
    # Root may write anything, so the system's answer is given for it.
    monkeypatch.setattr(os, "access", lambda path, mode: False)
    with pytest.raises(InputError, match="write-protected"):
        write_atomically(old, b"new")
    assert old.read_bytes() == b"old"


@posix
def test_the_longest_name_can_be_saved(tmp_path):
    write_atomically(path := tmp_path / ("急" * 83 + ".qapl"), b"new")
    assert path.read_bytes() == b"new"


def test_a_missing_folder_and_a_folder_in_the_way_are_named(tmp_path):
    with pytest.raises(InputError, match="its folder does not exist"):
        write_atomically(tmp_path / "nowhere" / "plant.qapl", b"new")
    with pytest.raises(InputError, match="could not be written"):
        write_atomically(tmp_path, b"new")
