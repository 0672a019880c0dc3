"""`-o` leaves what the shell's `>` would, and never a part of the output."""

import errno
import os
import shutil
import signal
import stat
import sys
import tempfile
from pathlib import Path

import pytest
from support import linux_only, posix_only, run_python

from graygen._export import inplace, replacing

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


def test_hard_links_stay(cli, out):
    os.link(out, "twin")
    assert cli(WRITE) == (0, b"", "")
    assert Path("twin").read_text() == WORDS and out.samefile("twin")


@as_root
@pytest.mark.parametrize("mode", [0o664, 0o6755])
def test_the_owner_stays_and_set_id_bits_fare_as_in_the_shell(cli, out, mode):
    Path("peer").touch()
    for path in out, Path("peer"):
        os.chown(path, 1234, 567)
        path.chmod(mode)
    Path("peer").write_text(WORDS)
    assert cli(WRITE).status == 0 and out.read_text() == WORDS
    assert (out.stat()[4:6], out.stat().st_mode) == ((1234, 567), os.stat("peer")[0])


@linux_only
@pytest.mark.parametrize("refused", [None, "fchown", "setxattr"])
def test_attributes_stay_even_if_a_new_file_cannot_have_them(cli, out, monkeypatch, refused):
    try:
        os.setxattr(out, "user.origin", b"lab")
    except OSError:
        pytest.skip("this file system has no extended attributes")
    if refused:
        monkeypatch.setattr(os, refused, failing(errno.EPERM))
    before = out.stat().st_ino
    assert cli(WRITE).status == 0 and out.read_text() == WORDS
    assert os.getxattr(out, "user.origin") == b"lab"
    assert (out.stat().st_ino == before) == bool(refused)


@linux_only
@pytest.mark.parametrize(("folder_mode", "mode"), [(0o555, 0o666), (0o1777, 0o666), (0o777, 0o444)])
def test_the_files_mode_decides_and_not_the_folders(folder_mode, mode):
    code = """
        import os, sys, graygen._cli.generate
        from graygen._cli.main import main
        main(["generate", "-n", "2", "-o", os.devnull])  # loads what another user may not reach
        if not os.geteuid():
            os.setuid(65534)
        sys.exit(main(["generate", "-n", "2", "-o", sys.argv[1]]))
    """
    with tempfile.TemporaryDirectory() as folder:
        (out := Path(folder, "out")).write_text("old")
        out.chmod(mode)
        os.chmod(folder, folder_mode)
        done = run_python(code, out, check=False)
        assert (done.returncode, out.read_text()) == ((0, WORDS) if mode == 0o666 else (2, "old"))
        assert os.listdir(folder) == ["out"] and out.stat().st_uid == os.geteuid()


def test_a_mount_point_is_written_in_place(cli, out, monkeypatch):
    monkeypatch.setattr(os, "replace", failing(errno.EBUSY))
    assert cli(WRITE) == (0, b"", "") and out.read_text() == WORDS


def test_a_file_system_without_blocks_is_not_full(cli, out, monkeypatch):
    nothing = os.statvfs_result((4096, 4096, *[0] * 8))
    for name in "statvfs", "fstatvfs":
        monkeypatch.setattr(os, name, lambda _: nothing)
    assert cli(WRITE) == (0, b"", "") and out.read_text() == WORDS


@linux_only
def test_the_file_is_synced_before_the_rename_and_the_folder_after(cli, out, monkeypatch):
    synced = []
    monkeypatch.setattr(os, "fsync", lambda x: synced.append((os.fstat(x), out.read_text())))
    cli(WRITE)
    seen = [(stat.S_ISDIR(status.st_mode), text == WORDS) for status, text in synced]
    assert seen == [(False, False), (True, True)]


def test_without_room_aside_only_what_cannot_be_replaced_is_overwritten(cli, out, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda _: (100, 95, 5))
    if sys.platform == "linux":
        assert "5 bytes free" in cli(WRITE).err and out.read_text().startswith("old")
    os.link(out, "twin")
    assert "overwritten as it comes" in cli(WRITE).err and Path("twin").read_text() == WORDS


@pytest.mark.parametrize("stage", [0, 1])
def test_a_failed_copy_leaves_the_old_file_or_else_the_whole_output(cli, out, monkeypatch, stage):
    def copy(source, target, start, stop):
        if (start == 0) == stage:
            target.seek(start)
            target.write(b"?")
            failing(errno.ENOSPC)()

    before = out.read_text()
    os.link(out, "twin")
    monkeypatch.setattr(inplace, "_copy", copy)
    done = cli(WRITE)
    assert done.status == 2 and "out: No space left" in done.err
    if stage:
        assert Path(done.err.split("output is in ")[1].split("\n")[0]).read_text() == WORDS
    else:
        assert out.read_text() == before


def test_a_signal_during_the_copy_waits_for_its_end(out, monkeypatch):
    def copy(*arguments, original=inplace._copy):
        signal.raise_signal(signal.SIGINT)
        original(*arguments)

    os.link(out, "twin")
    monkeypatch.setattr(inplace, "_copy", copy)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt), replacing.replacing("out", 12, print) as new:
        new.write(WORDS.encode())
    signal.signal(signal.SIGINT, before)
    assert out.read_text() == WORDS


def test_an_interruption_before_the_copy_leaves_the_old_file(out):
    os.link(out, "twin")
    with pytest.raises(KeyboardInterrupt), replacing.replacing("out", 12, print) as new:
        new.write(WORDS.encode())
        raise KeyboardInterrupt
    assert out.read_text().startswith("old")


def test_a_path_through_a_missing_folder_is_refused(cli, out):
    assert cli("generate -n 2 -o missing/../out").status == 2 and out.read_text().startswith("old")
