"""Compiles a Cython module that cimports graygen."""

from __future__ import annotations

import functools
import importlib
import os
import shutil
import subprocess
import sys
from pathlib import Path
from types import ModuleType

import graygen

FOLDER = Path(__file__).parent.parent / "build" / "bench"


@functools.cache
def steppers() -> ModuleType:
    FOLDER.mkdir(parents=True, exist_ok=True)
    shutil.copy(Path(__file__).with_name("steppers.pyx"), FOLDER)
    subprocess.run(
        [sys.executable, "-m", "Cython.Build.Cythonize", "-fiq", "steppers.pyx"],
        cwd=FOLDER,
        env={**os.environ, "PYTHONPATH": graygen.get_include(), "CFLAGS": "-O3"},
        stdout=subprocess.DEVNULL,
        check=True,
    )
    sys.path.append(str(FOLDER))
    return importlib.import_module("steppers")
