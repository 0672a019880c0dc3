"""What Windows does differently, imitated by patching. None of this has run on Windows."""

import ctypes
import errno
import io
import os
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

import graygen
import graygen._cli.generate
import graygen._cli.verify
from graygen._bulk import arrays


class Device(io.BytesIO):
    """NUL, which can seek; or a console."""

    def __init__(self, is_console):
        super().__init__()
        self.seekable, self.isatty = lambda: not is_console, lambda: True


@pytest.mark.parametrize("end", ["/", "\\", "/."])
def test_either_slash_ends_a_folders_name(cli, monkeypatch, end):
    monkeypatch.setattr(os, "sep", "\\")
    monkeypatch.setattr(os, "altsep", "/")
    assert "must be a file's name" in cli(f"generate -n 2 -o 'new{end}'").err
    assert not os.listdir()


@pytest.mark.parametrize("is_console", [False, True])
def test_nul_is_no_terminal(cli, monkeypatch, is_console):
    graygen.cycle(1).to_numpy()  # NumPy loads before the platform changes
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(Device(is_console)))
    assert ("binary format" in cli("generate -n 2 --format npy").err) == is_console
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(Device(is_console)))
    assert ("give a FILE" in cli("verify").err) == is_console


@pytest.mark.parametrize(("platform", "status"), [("win32", 0), ("darwin", 2)])
def test_a_closed_pipe_gives_einval(cli, monkeypatch, platform, status):
    def write(data):
        raise OSError(errno.EINVAL, "Invalid argument")

    pipe = Device(False)
    pipe.write = write
    monkeypatch.setattr(sys, "platform", platform)
    monkeypatch.setattr(sys, "stdout", SimpleNamespace(buffer=pipe, flush=lambda: None))
    done = cli("generate -n 2")
    assert (done.status, bool(done.err)) == (status, bool(status))


def test_a_file_is_replaced_where_there_are_no_owners(cli, monkeypatch):
    for name in "fstatvfs", "chown", "fchown", "fchmod":
        monkeypatch.delattr(os, name, raising=False)
    Path("out").write_text("old")
    assert cli("generate -n 1 -o out").status == 0 and Path("out").read_text() == "0\n1\n"
    assert os.listdir() == ["out"]


def test_the_size_of_an_array_is_checked_without_sysconf(engine, monkeypatch):
    def tell(status):
        assert ctypes.sizeof(status) == status[0] == 64
        status[1] = 2**20

    kernel32 = SimpleNamespace(GlobalMemoryStatusEx=tell)
    monkeypatch.setattr(arrays, "_installed_memory", arrays._installed_memory.__wrapped__)
    monkeypatch.delattr(os, "sysconf", raising=False)
    monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel32), raising=False)
    with pytest.raises(MemoryError, match="chunks"):
        engine.cycle(25).to_numpy()
    assert engine.cycle(2, 1, "ab").to_numpy().shape == (4, 2)
