"""A lock on a folder, which keeps out other threads as well as other processes.

The operating system releases the lock if its holder dies.
"""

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
_open_folders: set[int] = set()  # the descriptors through which this process holds locks


class LockResult(Enum):
    """The outcome of an attempt to lock a folder."""

    GRANTED = auto()
    REFUSED = auto()  # another run holds the folder, or has just removed it
    UNSUPPORTED = auto()  # the disk has no locks, or the folder cannot be opened


@contextmanager
def try_lock(folder: Path) -> Iterator[LockResult]:
    """Try to lock `folder` for the length of a block, and yield the outcome. It never waits."""
    release = None
    try:
        try:
            release = _lock_with_flock(folder) if fcntl else _lock_with_file(folder)
            lock = LockResult.GRANTED
        except (BlockingIOError, FileExistsError, FileNotFoundError):
            lock = LockResult.REFUSED
        except OSError:
            lock = LockResult.UNSUPPORTED
        yield lock
    finally:
        if release:
            with suppress(OSError):
                release()


def remove_if_unused(folder: Path) -> None:
    """Remove `folder` if it is empty and not locked. Its holder would otherwise lose the lock."""
    with suppress(OSError):
        if not fcntl:
            folder.rmdir()  # this fails if it is locked, because it then holds the lock file
            return
        with try_lock(folder) as lock:
            if lock is not LockResult.REFUSED:
                folder.rmdir()


def _lock_with_flock(folder: Path) -> Callable[[], None]:
    """Lock the folder itself, and return the function that releases it."""
    descriptor = os.open(folder, os.O_RDONLY)
    _open_folders.add(descriptor)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        # Another run may have removed the folder, and made a new one, since it was opened.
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


def _lock_with_file(folder: Path) -> Callable[[], None]:
    """Lock the folder by keeping a file open in it, and return the function that releases it.

    Windows cannot lock a folder, but it deletes no file that a live process has open.
    """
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


def _close_in_child() -> None:
    """Close a forked child's copies of the locks, which would outlive a parent that is killed."""
    for descriptor in list(_open_folders):
        _close(descriptor)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_close_in_child)
