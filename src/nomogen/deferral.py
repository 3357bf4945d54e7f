"""Putting off a slow import that a library makes for a feature that nomogen does not use."""

import importlib
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import ModuleType
from typing import Any


@contextmanager
def deferred(package: str, module: str) -> Iterator[None]:
    """Put off the import of `package.module` by any library that is imported in this block.

    The library gets a stand-in, which imports the real module on first use. The caller's program
    never sees it: a module that took it is forgotten, so a later import loads that module afresh.
    """
    name = f"{package}.{module}"
    members = vars(importlib.import_module(package))
    stand_in = _StandIn(name)
    already_imported = set(sys.modules)
    if name not in already_imported:
        members.setdefault(module, stand_in)  # another thread may just have imported it
    try:
        yield
    finally:
        if members.get(module) is stand_in:
            del members[module]
        for imported in set(sys.modules) - already_imported:
            if getattr(sys.modules.get(imported), "__dict__", {}).get(module) is stand_in:
                _forget(imported)


def _forget(name: str) -> None:
    """Remove a module from `sys.modules` and from its package."""
    del sys.modules[name]
    package, _, member = name.rpartition(".")
    if package:
        vars(sys.modules[package]).pop(member, None)


class _StandIn(ModuleType):
    """An empty module that imports the real one when any of its attributes is read."""

    def __getattr__(self, name: str) -> Any:
        return getattr(importlib.import_module(self.__name__), name)
