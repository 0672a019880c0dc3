"""Keeps old pickles loading: 0.1.0 stored the reference engine as `graygen._python.Engine`."""

from ._engines.python import Engine

__all__ = ["Engine"]
