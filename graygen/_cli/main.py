"""The entry point: runs a command, and turns errors and signals into an exit status."""

from __future__ import annotations

import errno
import gc
import io
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module
from types import ModuleType
from typing import Any

from .._text.spelling import MAX_DIGITS
from .parser import parse

ENDING_SIGNALS = [
    signal.Signals[name]
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT")
    if hasattr(signal, name)
]


class _Signalled(BaseException):
    """Raised by a signal handler, to unwind the command so that temporary files are removed."""


def main(arguments: Sequence[str] | None = None) -> int:
    """Return 0, 1 for a sequence that fails `verify`, or 2 for bad usage or input."""
    sys.stderr = sys.stderr or io.StringIO()  # if it is None, `print` would fall back on stdout
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(MAX_DIGITS)
    for number in ENDING_SIGNALS:
        if signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, _unwind)
    try:
        return _run(*parse(sys.argv[1:] if arguments is None else arguments), arguments is None)
    except (KeyboardInterrupt, _Signalled) as stop:
        ending: int = stop.args[0] if isinstance(stop, _Signalled) else signal.SIGINT
    if arguments is None and os.name == "posix":  # only death by the signal stops a shell's loop
        signal.signal(ending, signal.SIG_DFL)
        signal.raise_signal(ending)
    return 128 + ending


def _unwind(number: int, frame: object) -> None:
    raise _Signalled(number)


def _run(command: str, options: dict[str, Any], owns_process: bool) -> int:
    try:
        if sys.stdout is None and not options.get("output"):
            raise ValueError("standard output is closed")
        status: int = _import_command(command, owns_process).run(**options)
        if sys.stdout:
            sys.stdout.flush()
    except OSError as error:
        _discard_output()
        if _is_closed_pipe(error):  # the reader, such as `head`, has all that it wants
            return 2 if command == "verify" and not options["show"] else 0
        where = f"{error.filename}: " if error.filename else ""
        return _fail(f"{where}{error.strerror or error}")
    except (ValueError, ImportError, MemoryError) as error:
        return _fail(str(error) or "out of memory")
    return status


def _is_closed_pipe(error: OSError) -> bool:
    is_windows_way = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
    return isinstance(error, BrokenPipeError) or is_windows_way


def _import_command(name: str, owns_process: bool) -> ModuleType:
    """Return the module of a command.

    If graygen owns the process, the garbage collector is told to skip all that has been imported,
    which saves time: those objects live until the exit anyway.
    """
    if owns_process:
        gc.disable()
    module = import_module(f".{name}", __package__)
    if owns_process:
        gc.freeze()
        gc.enable()
    return module


def _fail(message: str) -> int:
    print(f"graygen: error: {message}", file=sys.stderr)
    return 2


def _discard_output() -> None:
    """Keep Python from failing again when it flushes standard output at exit."""
    if sys.__stdout__ is not None and sys.stdout is sys.__stdout__:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.__stdout__.fileno())
