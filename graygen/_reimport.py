"""Makes a second import of graygen share the modules of the first. Importing this does it.

Test runners and notebooks drop modules from `sys.modules`, and import them again. CPython never
loads an extension twice, and ours holds classes of the import that loaded it. With a second set
of classes, `isinstance`, `==` and pickles would each fail on some sequences.
"""

import sys
from types import ModuleType

from ._engines.choice import extension


def _restore_submodules(earlier: ModuleType, package: ModuleType) -> None:
    """Put back all that has been imported below `earlier`, as modules of `package`."""
    for name, module in list(vars(earlier).items()):
        if isinstance(module, ModuleType) and module.__name__ == f"{earlier.__name__}.{name}":
            sys.modules[module.__name__] = module
            setattr(package, name, module)
            _restore_submodules(module, module)


if (_native := extension()) is not None:
    _package = sys.modules[__name__.rpartition(".")[0]]
    _restore_submodules(_native._package, _package)
    _native._package = _package
