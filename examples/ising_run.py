"""Compiles ising.pyx, and solves a frustrated ring with it. Needs Cython and setuptools."""

import importlib
import sys
import tempfile
from pathlib import Path
from types import ModuleType

import numpy as np
from Cython.Build import cythonize
from setuptools import Distribution

import graygen


def build(source: Path) -> ModuleType:
    """Compile and import a module that cimports graygen."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        copy = Path(folder, source.name)
        copy.write_bytes(source.read_bytes())
        extensions = cythonize(str(copy), include_path=[graygen.get_include()], quiet=True)
        options = {"build_ext": {"build_lib": folder, "build_temp": folder}}
        Distribution({"ext_modules": extensions, "options": options}).run_command("build_ext")
        sys.path.insert(0, folder)
        try:
            return importlib.import_module(source.stem)
        finally:
            sys.path.remove(folder)


if __name__ == "__main__":
    ising = build(Path(__file__).with_name("ising.pyx"))
    ring = np.roll(np.eye(21), 1, axis=0)
    print(*ising.ground_state(-(ring + ring.T)))  # neighbours would like to differ
