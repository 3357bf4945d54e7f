"""Stages: hidden folders in which new files wait to be moved into place.

A run that is killed leaves its stages behind, and a later run removes them. That is safe because
a stage's name shows that nomogen made it on this machine, and its lock shows that it is in use.
"""

import hashlib
import os
import shutil
import socket
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from nomogen.output.locks import LockResult, remove_if_unused, try_lock

_PREFIX = ".nomogen-"
_DIGITS = 12  # hexadecimal digits in the random part of a name, and also in its checksum


@contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """Make a locked stage inside `folder`, and remove it when the block ends.

    It is on the same disk as `folder`, so a file moves from one to the other in a single step.
    """
    _remove_abandoned(folder)
    while True:
        stage = folder / _stage_name(os.urandom(_DIGITS // 2).hex())
        try:
            # On Windows mkdtemp retries for hours where it may not write, and makes files private.
            stage.mkdir()
            with try_lock(stage) as lock:
                # If refused, another run took it for abandoned before it was locked. Try again.
                if lock is not LockResult.REFUSED:
                    yield stage
                    return
        finally:
            _remove(stage)


def _stage_name(random_part: str) -> str:
    """Make a stage's name from the prefix, the random part and a checksum.

    The checksum covers the machine's name. Another machine's stage is thus never taken for ours,
    which matters because its lock may not show on a shared disk.
    """
    check = hashlib.sha256(os.fsencode(f"nomogen {socket.gethostname()} {random_part}"))
    return _PREFIX + random_part + check.hexdigest()[:_DIGITS]


def _remove_abandoned(folder: Path) -> None:
    """Remove the stages that killed runs left in `folder`.

    If there were any, the subfolders are searched too, since a build has a stage in each.
    """
    with suppress(OSError):
        stages = list(folder.glob(f"{_PREFIX}*"))
        were_removed = [_remove_if_abandoned(stage) for stage in stages]
        if any(were_removed):
            for stage in list(folder.glob(f"*/{_PREFIX}*")):
                _remove_if_abandoned(stage)


def _remove_if_abandoned(stage: Path) -> bool:
    """Remove `stage` if it is ours and no run holds it. Return whether that was so."""
    random_part = stage.name.removeprefix(_PREFIX)[:_DIGITS]
    if stage.name != _stage_name(random_part):
        return False
    with try_lock(stage) as lock:
        if lock is not LockResult.GRANTED:
            return False
        shutil.rmtree(stage, ignore_errors=True)  # it follows no link
    remove_if_unused(stage)  # on Windows, the open lock file kept it from being removed above
    return True


def _remove(stage: Path) -> None:
    """Remove our own stage, and finish doing so even if an interrupt arrives meanwhile."""
    try:
        shutil.rmtree(stage, ignore_errors=True)
    except BaseException:
        shutil.rmtree(stage, ignore_errors=True)
        raise
