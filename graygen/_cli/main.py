"""Runs a command, and turns whatever ends it into an exit status."""

from __future__ import annotations

import gc
import io
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module
from types import ModuleType

from .parser import parse


def main(arguments: Sequence[str] | None = None) -> int:
    """Return 0, 1 for a sequence that fails `verify`, or 2 for bad usage or input."""
    sys.stderr = sys.stderr or io.StringIO()  # if it is closed, `print` would write among the data
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(50_000)  # the greatest rank has about 38,000 digits
    for name in "SIGTERM", "SIGHUP", "SIGQUIT":  # unwind, so that a partial file is removed
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) == signal.SIG_DFL:
            signal.signal(getattr(signal, name), lambda number, _: sys.exit(128 + number))
    command, options = parse(sys.argv[1:] if arguments is None else arguments)
    try:
        if sys.stdout is None and not options.get("output"):
            raise ValueError("standard output is closed")
        status: int = _command(command, is_alone=arguments is None).run(**options)
        if sys.stdout:
            sys.stdout.flush()
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    except BrokenPipeError:  # the reader, such as `head`, has all that it wants
        _discard_output()
        return 2 if command == "verify" else 0
    except OSError as error:
        _discard_output()
        where = f"{error.filename}: " if error.filename else ""
        return _fail(f"{where}{error.strerror or error}")
    except (ValueError, ImportError, MemoryError) as error:
        return _fail(str(error) or "out of memory")
    return status


def _command(name: str, is_alone: bool) -> ModuleType:
    """Import it. In a process of our own, the collector is spared what lives as long as that."""
    if is_alone:
        gc.disable()
    module = import_module(f".{name}", __package__)
    if is_alone:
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
