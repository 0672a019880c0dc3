"""Builds the native extensions. Everything else is in pyproject.toml."""

import os
import subprocess
from glob import glob
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext


def is_set(name: str) -> bool:
    """Tell whether an environment variable is 1."""
    if (value := os.environ.get(name, "")) not in ("", "0", "1"):
        raise SystemExit(f"error: {name} must be 1, 0 or unset, not {value!r}")
    return value == "1"


PURE, SANITIZE = is_set("GRAYGEN_PURE"), is_set("GRAYGEN_SANITIZE")

# Not bounds-strict: CPython declares a tuple's items as an array of one.
SANITIZER_FLAGS = ["-fsanitize=address,undefined,bounds", "-fno-sanitize-recover=all"]

# Each is used if the compiler knows it.
TUNING_FLAGS = [
    # The search needs terms to round as NumPy's do, but 32-bit x86 would use wider floats.
    "-msse2 -mfpmath=sse",
    # Inline only what is marked so: rare paths would make every step save more registers.
    "-fno-inline-functions-called-once",
    "-fno-inline-functions",
    "-finline-hint-functions",
    # GCC would turn each modular sum of a step into a branch.
    "-fno-split-paths",
    # Otherwise a change anywhere can move the speed of a short loop by a quarter.
    "-falign-loops=32",
    # Many Intel CPUs are slow on a jump that crosses 32 bytes. For GCC, then for Clang.
    "-Wa,-mbranches-within-32B-boundaries",
    "-mbranches-within-32B-boundaries",
]


def failure(problem: str, remedy: str) -> SystemExit:
    return SystemExit(
        f"error: graygen's native extension {problem}\n"
        f"{remedy}, or ask for the much slower pure-Python engine:\n\n"
        "    GRAYGEN_PURE=1 pip install .\n"
    )


class BuildNative(build_ext):
    """Adds compiler flags, and explains a failure."""

    def run(self) -> None:
        """Compile, or fail the install: falling back silently would hide a 100-fold slowdown."""
        try:
            super().run()
        except Exception as error:
            remedy = "Install a C compiler and Python's headers"
            raise failure(f"did not compile: {error}", remedy) from error

    def build_extension(self, ext: Extension) -> None:
        """Translate the Cython into the build folder, then compile it."""
        ext.sources = self.translate(ext)
        if SANITIZE:
            # Python's own flags hide overflow and drop assertions, so they are overridden.
            ext.extra_compile_args = [*SANITIZER_FLAGS, "-O1", "-g", "-fno-wrapv", "-UNDEBUG"]
            ext.extra_link_args = SANITIZER_FLAGS
        elif self.compiler.compiler_type != "msvc":
            known = " ".join(filter(self.accepts, TUNING_FLAGS))
            ext.extra_compile_args = ["-O3", "-g0", *known.split()]
        super().build_extension(ext)

    def translate(self, ext: Extension) -> list[str]:
        """Return the extension's C files, which Cython writes into the build folder."""
        try:
            from Cython.Build import cythonize

            (made,) = cythonize([ext], build_dir=self.build_temp, include_path=["."], force=True)
        except Exception as error:
            remedy = "No C compiler was needed yet. Build with the newest Cython"
            raise failure(f"was not translated to C by Cython: {error}", remedy) from error
        return list(made.sources)

    def accepts(self, flag: str) -> bool:
        """Tell whether the compiler knows this flag."""
        probe = Path(self.build_temp, "probe.c")
        probe.write_text("int probe;\n")
        command = [*self.compiler.compiler_so, "-Werror", *flag.split(), "-c", probe]
        command += ["-o", f"{probe}.o"]
        return subprocess.run(command, capture_output=True).returncode == 0


native = Extension(
    "graygen._native",
    sources=["src/_native.pyx"],
    depends=sorted(glob("src/**/*.pxi", recursive=True) + glob("src/*/*.h")),
    include_dirs=["src"],
)
search = Extension(
    "graygen._search", sources=["src/search/_search.pyx"], depends=sorted(glob("src/search/*.pxi"))
)
halves = Extension(
    "graygen._halves", sources=["src/halves/_halves.pyx"], depends=sorted(glob("src/halves/*.pxi"))
)

setup(ext_modules=[] if PURE else [native, search, halves], cmdclass={"build_ext": BuildNative})
