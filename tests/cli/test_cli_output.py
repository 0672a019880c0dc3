"""`-o` replaces a file with the whole output, or leaves it as it was."""

import errno
import os
import shutil
import stat
import tempfile
from pathlib import Path

import pytest
from support import linux_only, posix_only, run_python

from graygen._export import replacing

pytestmark = posix_only

WORDS = "00\n01\n11\n10\n"
WRITE = "generate -n 2 -o out"
as_root = pytest.mark.skipif(os.name != "posix" or os.geteuid(), reason="needs to change owners")


@pytest.fixture(params=["old", "old, and longer than the words"])
def out(request):
    Path("out").write_text(request.param)
    yield Path("out")
    assert not list(Path().glob(".graygen*.partial"))


def failing(number):
    def fail(*_, **__):
        raise OSError(number, os.strerror(number))

    return fail


def test_a_new_file_gets_the_usual_mode(cli):
    Path("usual").touch()
    assert cli(WRITE).status == 0 and Path("out").stat().st_mode == Path("usual").stat().st_mode


def test_the_mode_and_a_link_stay(cli, out):
    out.chmod(0o640)
    Path("link").symlink_to(out)
    assert cli("generate -n 2 -o link").status == 0
    assert Path("link").is_symlink() and out.read_text() == WORDS
    assert stat.S_IMODE(out.stat().st_mode) == 0o640


def test_another_hard_link_keeps_the_old_contents(cli, out):
    os.link(out, "twin")
    assert cli(WRITE) == (0, b"", "") and out.read_text() == WORDS
    assert Path("twin").read_text().startswith("old")


@as_root
def test_the_owner_stays(cli, out):
    os.chown(out, 1234, 567)
    assert cli(WRITE).status == 0 and out.read_text() == WORDS
    assert out.stat()[4:6] == (1234, 567)


@linux_only
@as_root
@pytest.mark.parametrize(
    ("folder_mode", "mode", "owner"),
    [(0o555, 0o666, 65534), (0o777, 0o666, 0), (0o777, 0o444, 65534)],
)
def test_a_file_that_cannot_be_replaced_is_left_alone(folder_mode, mode, owner):
    code = """
        import os, sys, graygen._cli.generate
        from graygen._cli.main import main
        main(["generate", "-n", "2", "-o", os.devnull])  # loads what another user may not reach
        os.setuid(65534)
        sys.exit(main(["generate", "-n", "2", "-o", sys.argv[1]]))
    """
    with tempfile.TemporaryDirectory() as folder:
        (out := Path(folder, "out")).write_text("old")
        out.chmod(mode)
        os.chown(out, owner, -1)
        os.chmod(folder, folder_mode)
        done = run_python(code, out, check=False)
        assert (done.returncode, out.read_text()) == (2, "old") and os.listdir(folder) == ["out"]
        assert ("the shell's >" in done.stderr) == (mode == 0o666)


def test_a_mount_point_is_refused(cli, out, monkeypatch):
    monkeypatch.setattr(os, "replace", failing(errno.EBUSY))
    done = cli(WRITE)
    assert done.status == 2 and "the shell's >" in done.err and out.read_text().startswith("old")


def test_a_file_system_without_blocks_is_not_full(cli, out, monkeypatch):
    nothing = os.statvfs_result((4096, 4096, *[0] * 8))
    for name in "statvfs", "fstatvfs":
        monkeypatch.setattr(os, name, lambda _: nothing)
    assert cli(WRITE) == (0, b"", "") and out.read_text() == WORDS


def test_the_file_is_synced_before_the_rename(cli, out, monkeypatch):
    synced = []
    monkeypatch.setattr(
        os, "fsync", lambda x: synced.append((os.fstat(x).st_size, out.read_text()))
    )
    before = out.read_text()
    assert cli(WRITE).status == 0 and synced == [(len(WORDS), before)]


def test_without_room_the_old_file_stays(cli, out, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda _: (100, 95, 5))
    assert "5 bytes free" in cli(WRITE).err and out.read_text().startswith("old")


def test_an_interruption_leaves_the_old_file(out):
    with pytest.raises(KeyboardInterrupt), replacing.replacing("out", 12) as new:
        new.write(WORDS.encode())
        raise KeyboardInterrupt
    assert out.read_text().startswith("old")


def test_a_path_through_a_missing_folder_is_refused(cli, out):
    assert cli("generate -n 2 -o missing/../out").status == 2 and out.read_text().startswith("old")
