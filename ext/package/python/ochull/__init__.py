"""Loads ochull, the SQLite extension for convex hulls, into a connection of sqlite3 or APSW."""

from __future__ import annotations

import os
import sys
from typing import Callable, Protocol

__all__ = ["load", "loadable_path"]

_STEM = os.path.join(os.path.dirname(os.path.abspath(__file__)), "ochull")


class _Connection(Protocol):
    def enable_load_extension(self, enable: bool, /) -> None: ...

    def load_extension(self, path: str, /) -> None: ...


class _OldApswConnection(Protocol):
    def enableloadextension(self, enable: bool, /) -> None: ...

    def loadextension(self, path: str, /) -> None: ...


def loadable_path() -> str:
    """The absolute path of the extension's library."""
    return _STEM + {"darwin": ".dylib", "win32": ".dll"}.get(sys.platform, ".so")


def load(db: _Connection | _OldApswConnection) -> None:
    """Loads the extension, and leaves the loading of extensions on or off, as it was."""
    if hasattr(db, "enable_load_extension") and hasattr(db, "load_extension"):
        _load(db.enable_load_extension, db.load_extension)
    elif hasattr(db, "enableloadextension") and hasattr(db, "loadextension"):
        _load(db.enableloadextension, db.loadextension)
    else:
        raise TypeError(
            f"ochull: this {type(db).__name__} cannot load extensions. Pass a connection of APSW, "
            "or of sqlite3 in a Python that was built with --enable-loadable-sqlite-extensions"
        )


def _load(enable: Callable[[bool], None], load_extension: Callable[[str], None]) -> None:
    # Given a suffix, SQLite would hide the reason for a failure behind "ochull.so.so".
    try:
        load_extension(_STEM)
        return
    except Exception as error:
        if "not authorized" not in str(error):
            raise
    enable(True)
    try:
        load_extension(_STEM)
    finally:
        enable(False)
