"""Pickles of 0.1.0's `reference.cycle` and `reference.product` name this module's `Engine`."""

from ._engines.python import Engine

__all__ = ["Engine"]
