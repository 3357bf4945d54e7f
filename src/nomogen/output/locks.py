"""A lock on a folder. It binds threads as well as processes, and ends when its holder dies."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from enum import Enum, auto
from pathlib import Path

try:
    import fcntl
except ImportError:
    fcntl = None  # type: ignore[assignment]

_LOCK_FILE = ".nomogen.lock"
_open_folders: set[int] = set()


class LockResult(Enum):
    GRANTED = auto()
    REFUSED = auto()  # another run holds the folder, or has just removed it
    UNSUPPORTED = auto()  # by this disk


@contextmanager
def claimed(folder: Path) -> Iterator[LockResult]:
    """Never waits."""
    release = None
    try:
        try:
            release = _lock_itself(folder) if fcntl else _lock_by_file(folder)
            claim = LockResult.GRANTED
        except (BlockingIOError, FileExistsError, FileNotFoundError):
            claim = LockResult.REFUSED
        except OSError:
            claim = LockResult.UNSUPPORTED
        yield claim
    finally:
        if release:
            with suppress(OSError):
                release()


def remove_if_unused(folder: Path) -> None:
    """Only an empty folder goes, and not one that is locked: its holder would lose the lock."""
    with suppress(OSError):
        if not fcntl:
            folder.rmdir()  # a lock is a file in it
            return
        with claimed(folder) as claim:
            if claim is not LockResult.REFUSED:
                folder.rmdir()


def _lock_itself(folder: Path) -> Callable[[], None]:
    descriptor = os.open(folder, os.O_RDONLY)
    _open_folders.add(descriptor)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        if not os.path.samestat(os.fstat(descriptor), folder.stat()):
            raise FileNotFoundError(folder)
    except BaseException:
        _close(descriptor)
        raise

    def release() -> None:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_UN)
        finally:
            _close(descriptor)

    return release


def _lock_by_file(folder: Path) -> Callable[[], None]:
    """Windows cannot lock a folder, but it deletes no file that a live process has open."""
    path = folder / _LOCK_FILE
    try:
        path.unlink(missing_ok=True)
    except PermissionError:
        raise BlockingIOError(folder) from None
    file = path.open("xb")

    def release() -> None:
        file.close()
        path.unlink()

    return release


def _close(descriptor: int) -> None:
    _open_folders.remove(descriptor)
    os.close(descriptor)


def _disown_in_child() -> None:
    """A forked child shares its parent's locks, and would keep them if the parent were killed."""
    for descriptor in list(_open_folders):
        _close(descriptor)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown_in_child)
