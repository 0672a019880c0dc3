from collections.abc import Callable
from typing import Any, TypeVar, final

from typing_extensions import Self

from ._sequence import GraySequence

_Function = TypeVar("_Function", bound=Callable[..., Any])

Core: type  # see graygen._engines.choice
Engine: type  # see graygen._engines.interface; named in pickles of 0.1.0's functions

def kernels() -> list[str]: ...
def choose_kernel(name: str) -> str: ...
def shortcut(original: _Function) -> _Function: ...
def construct_as(kind: type) -> None: ...

@final
class Stepper:
    def __new__(cls, sequence: GraySequence[Any], *, wrap: bool = False) -> Self: ...
    @property
    def n(self) -> int: ...
    @property
    def k(self) -> int: ...
