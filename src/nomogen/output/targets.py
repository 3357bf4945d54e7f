"""Checking, backing up and replacing one file."""

import os
import shutil
import stat
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from nomogen.errors import NomogenError

Content = bytes | Iterable[bytes]
"""The bytes of a file, whole or in pieces."""

_ROOT_USER = 0
_UNCHANGED = -1  # as an owner or a group for `os.chown`


class Target:
    """A file that is to be written, which may or may not exist yet.

    `path` is as the user gave it, and `real` is where any symbolic links on the way lead.
    `folder_shown` is the folder to name in a message if the file cannot be put there.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self.real = Path(os.path.realpath(path))
        self.folder_shown = self.real.parent if os.path.islink(path) else path.parent  # noqa: PTH114

    def check(self) -> None:
        """Raise `NomogenError` if something is at the path and cannot be replaced.

        It renames the file to itself and opens it for writing. Neither changes anything, but
        Windows refuses them if another program has the file open.
        """
        with reporting_failure(self.path):
            existing = self._existing()
        if not existing:
            return
        if not stat.S_ISREG(existing.st_mode):
            raise NomogenError(f"cannot write {self.path}: it is not a file. Choose another name.")
        with self._reporting_refusal(), suppress(FileNotFoundError):
            if _is_protected_by_sticky_bit(self.real.parent.stat(), existing):
                raise PermissionError
            self.real.replace(self.real)
            # Except on Windows, a read-only file can still be replaced.
            if os.name == "nt" or os.access(self.real, os.W_OK):
                self.real.open("r+b").close()

    def stage(self, staged: Path, content: Content) -> None:
        """Write the new content to `staged`, with the permissions of the file it is to replace."""
        with reporting_failure(self.path), staged.open("wb") as file:
            if existing := self._existing():  # first, so that private content is never readable
                _copy_permissions(staged, existing)
            file.writelines([content] if isinstance(content, bytes) else content)

    def back_up(self, backup: Path) -> Callable[[], object]:
        """Keep the existing file as `backup`, and return a function that restores it.

        If there is no file yet, the function removes the new one.
        """
        with reporting_failure(self.path):
            if not self._existing():
                return self.real.unlink
            try:
                backup.hardlink_to(self.real)
            except OSError:  # some disks have no hard links
                shutil.copy2(self.real, backup)
        return lambda: backup.replace(self.real)

    def swap_in(self, staged: Path) -> None:
        """Rename the staged file over the target."""
        with self._reporting_refusal():
            staged.replace(self.real)

    def _existing(self) -> os.stat_result | None:
        try:
            return self.path.stat()
        except FileNotFoundError:
            return None

    @contextmanager
    def _reporting_refusal(self) -> Iterator[None]:
        """Like `reporting_failure`, but advise closing the file if permission is refused."""
        with reporting_failure(self.path):
            try:
                yield
            except PermissionError:
                raise NomogenError(
                    f"cannot replace {self.path}: it is open in another program, or protected. "
                    "Close it and try again, or choose another place."
                ) from None


@contextmanager
def reporting_failure(path: Path) -> Iterator[None]:
    """Turn an `OSError` in the block into a `NomogenError` that names `path`."""
    try:
        yield
    except OSError as error:
        in_the_way = isinstance(error, FileExistsError | NotADirectoryError)
        cause = "a file is in the way" if in_the_way else (error.strerror or str(error)).lower()
        raise NomogenError(
            f"cannot write {path}: {cause}. Mend that, or choose another place."
        ) from None


def _is_protected_by_sticky_bit(folder: os.stat_result, file: os.stat_result) -> bool:
    """Whether the folder, like /tmp, lets only owners replace a file, and the user is not one."""
    if not folder.st_mode & stat.S_ISVTX:
        return False
    return os.geteuid() not in (_ROOT_USER, folder.st_uid, file.st_uid)


def _copy_permissions(staged: Path, existing: os.stat_result) -> None:
    """Copy the owner, group and mode, as far as the user may set them and the disk has them."""
    if hasattr(os, "chown"):
        # One at a time, since a user who may not change the owner may still change the group.
        for owner, group in (_UNCHANGED, existing.st_gid), (existing.st_uid, _UNCHANGED):
            with suppress(OSError):
                os.chown(staged, owner, group)
    with suppress(OSError):
        staged.chmod(stat.S_IMODE(existing.st_mode))
