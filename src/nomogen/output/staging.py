"""Hidden folders where files wait to be moved into place, and sweeping up after killed runs.

A stage's name proves that nomogen made it on this machine, and its lock that it is in use.
"""

import hashlib
import os
import shutil
import socket
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from nomogen.output.locks import LockResult, claimed, remove_if_unused

_PREFIX = ".nomogen-"
_DIGITS = 12  # of the random part of a name, and of the check on it


@contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """A scratch folder inside `folder`, so that moving a file out of it is one step."""
    _sweep(folder)
    while True:
        stage = folder / _name(os.urandom(_DIGITS // 2).hex())
        try:
            # On Windows mkdtemp retries for hours where it may not write, and makes files private.
            stage.mkdir()
            with claimed(stage) as claim:
                if claim is not LockResult.REFUSED:  # or another run swept it before it was locked
                    yield stage
                    return
        finally:
            _remove(stage)


def _name(random_part: str) -> str:
    """Another machine's stage never passes, since its locks may not show on a shared disk."""
    check = hashlib.sha256(os.fsencode(f"nomogen {socket.gethostname()} {random_part}"))
    return _PREFIX + random_part + check.hexdigest()[:_DIGITS]


def _sweep(folder: Path) -> None:
    """A killed build has left stages in the folders below as well."""
    with suppress(OSError):
        if sum(map(_swept, list(folder.glob(f"{_PREFIX}*")))):
            for stage in list(folder.glob(f"*/{_PREFIX}*")):
                _swept(stage)


def _swept(stage: Path) -> bool:
    """Removes it if it is ours and abandoned."""
    if stage.name != _name(stage.name.removeprefix(_PREFIX)[:_DIGITS]):
        return False
    with claimed(stage) as claim:
        if claim is not LockResult.GRANTED:
            return False
        shutil.rmtree(stage, ignore_errors=True)  # it follows no link
    remove_if_unused(stage)  # on Windows it held the lock's file until now
    return True


def _remove(stage: Path) -> None:
    try:
        shutil.rmtree(stage, ignore_errors=True)
    except BaseException:  # an interrupt
        shutil.rmtree(stage, ignore_errors=True)
        raise
