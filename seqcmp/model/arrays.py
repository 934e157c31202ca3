"""NumPy, loaded at its first use. A small call from Python needs these types, and none of their arrays.

A module that takes `np` from here must not use it at its top level, so annotations quote it.
"""

from importlib import import_module
from types import GenericAlias
from typing import TYPE_CHECKING

__all__ = ["NDArray", "np"]

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray
else:

    class NDArray:
        __class_getitem__ = classmethod(GenericAlias)

    class _LateNumPy:
        def __getattr__(self, name: str) -> object:
            vars(self)[name] = value = getattr(import_module("numpy"), name)
            return value

    np = _LateNumPy()
