"""One file to be replaced: whether it can be, what it keeps, and how the swap is undone."""

import os
import shutil
import stat
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from nomogen.errors import NomogenError

Content = bytes | Iterable[bytes]


class Target:
    """`path` is as the user knows it. `real` is where any symbolic links on the way lead."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.real = Path(os.path.realpath(path))
        self.folder_shown = self.real.parent if os.path.islink(path) else path.parent  # noqa: PTH114

    def check(self) -> None:
        """Windows replaces no file that is open. Neither trial changes anything."""
        with explained(self.path):
            if not (earlier := self._earlier()):
                return
        if not stat.S_ISREG(earlier.st_mode):
            raise NomogenError(f"cannot write {self.path}: it is not a file. Choose another name.")
        with self._replacing(), suppress(FileNotFoundError):
            if _only_its_owner_may(self.real.parent.stat(), earlier):
                raise PermissionError
            self.real.replace(self.real)
            # Elsewhere a file that may not be written can still be replaced.
            if os.name == "nt" or os.access(self.real, os.W_OK):
                self.real.open("r+b").close()

    def stage(self, staged: Path, content: Content) -> None:
        with explained(self.path), staged.open("wb") as file:
            if earlier := self._earlier():  # first, so that private content is never readable
                _inherit(staged, earlier)
            file.writelines([content] if isinstance(content, bytes) else content)

    def backed_up(self, spare: Path) -> Callable[[], object]:
        """Returns what puts things back as they are now."""
        with explained(self.path):
            if not self._earlier():
                return self.real.unlink
            try:
                spare.hardlink_to(self.real)
            except OSError:  # some disks have no hard links
                shutil.copy2(self.real, spare)
        return lambda: spare.replace(self.real)

    def swap_in(self, staged: Path) -> None:
        with self._replacing():
            staged.replace(self.real)

    def _earlier(self) -> os.stat_result | None:
        try:
            return self.path.stat()
        except FileNotFoundError:
            return None

    @contextmanager
    def _replacing(self) -> Iterator[None]:
        with explained(self.path):
            try:
                yield
            except PermissionError:
                raise NomogenError(
                    f"cannot replace {self.path}: it is open in another program, or protected. "
                    "Close it and try again, or choose another place."
                ) from None


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """A failure to write `path` becomes our one error."""
    try:
        yield
    except OSError as error:
        in_the_way = isinstance(error, FileExistsError | NotADirectoryError)
        cause = "a file is in the way" if in_the_way else (error.strerror or str(error)).lower()
        raise NomogenError(
            f"cannot write {path}: {cause}. Mend that, or choose another place."
        ) from None


def _only_its_owner_may(folder: os.stat_result, file: os.stat_result) -> bool:
    """As in /tmp, where another user's file cannot be replaced."""
    return bool(folder.st_mode & stat.S_ISVTX) and os.geteuid() not in (
        0,
        folder.st_uid,
        file.st_uid,
    )


def _inherit(staged: Path, earlier: os.stat_result) -> None:
    """Owner, group and mode, as far as the user may set them and the disk can hold them."""
    if hasattr(os, "chown"):
        for owner, group in (-1, earlier.st_gid), (earlier.st_uid, -1):
            with suppress(OSError):
                os.chown(staged, owner, group)
    with suppress(OSError):
        staged.chmod(stat.S_IMODE(earlier.st_mode))
