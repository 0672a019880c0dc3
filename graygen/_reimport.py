"""Makes a second import of graygen reuse the modules of the first. `__init__` imports this.

Test runners and notebooks drop modules from `sys.modules`, and import them again. CPython never
loads an extension twice, and ours holds classes of the import that loaded it. With a second set of
classes, `isinstance`, `==` and pickles would each fail on some sequences.
"""

import sys
from types import ModuleType

from ._engines.choice import extension


def _restore_submodules(earlier: ModuleType, package: ModuleType) -> None:
    """Put the submodules of `earlier` back in `sys.modules`, and attach them to `package`."""
    for name, module in list(vars(earlier).items()):
        if isinstance(module, ModuleType) and module.__name__ == f"{earlier.__name__}.{name}":
            sys.modules[module.__name__] = module
            setattr(package, name, module)
            _restore_submodules(module, module)


if (_native := extension()) is not None:
    _package = sys.modules[__name__.rpartition(".")[0]]
    _restore_submodules(_native._package, _package)
    _native._package = _package
