"""Writing a set of files, all of them or none, and one run at a time in each folder."""

import os
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import TypeVar

from nomogen.errors import NomogenError
from nomogen.output.locks import LockResult, remove_if_unused, try_lock
from nomogen.output.staging import staging
from nomogen.output.targets import Content, Target, reporting_failure

Write = Callable[[Mapping[str, Content]], None]
"""Writes files, given the content of each by its path inside a folder."""

T = TypeVar("T")

_PAUSE = 0.1  # seconds between attempts to lock a folder that another run holds
_TRIES = 10  # to make a folder, since another run that also made it may remove it while empty


def write_file(path: Path, content: Content) -> None:
    """Write one file. It is replaced in a single step, so there is no wait for another run."""
    _write(path.parent, {path.name: content})


def write_folder(folder: Path, files: Mapping[str, Content]) -> None:
    """Write every file or none, after waiting for any other run that holds the folder.

    The keys of `files` are paths inside `folder`. Other files there are left alone.
    """
    with reserved(folder) as write:
        write(files)


def check_writable(folder: Path, names: Iterable[str]) -> None:
    """Raise `NomogenError` if any of these files cannot be written. Call it before slow work."""
    with _checked_stages(folder, names):
        pass


@contextmanager
def reserved(folder: Path, on_wait: Callable[[], None] = lambda: None) -> Iterator[Write]:
    """Lock `folder` for the length of a block, and yield a function that writes files into it.

    If another run holds the folder, call `on_wait` once and wait for that run to finish.
    """
    for tries in count():
        with _in_folder(folder, try_lock) as lock:
            if lock is not LockResult.REFUSED:
                yield lambda files: _write(folder, files)
                return
            if tries == 0:
                on_wait()
            time.sleep(_PAUSE)


def _write(folder: Path, files: Mapping[str, Content]) -> None:
    """Write all the files into stages, and only then move them into place."""
    with _checked_stages(folder, files) as places:
        for name, (target, staged) in places.items():
            target.stage(staged, files[name])
        _swap_in(places.values())


def _swap_in(places: Iterable[tuple[Target, Path]]) -> None:
    """Move each staged file over its target. On any error or interrupt, restore all of them."""
    undo_steps = []
    try:
        for target, staged in places:
            undo_steps.append(target.back_up(staged.with_suffix(".earlier")))
            target.swap_in(staged)
    except BaseException:
        for undo in undo_steps:
            with suppress(OSError):
                undo()
        raise


@contextmanager
def _checked_stages(folder: Path, names: Iterable[str]) -> Iterator[dict[str, tuple[Target, Path]]]:
    """Check each target, and yield it by name with the path where its new content is to wait.

    Each folder that receives a file has its own stage, since a link may lead to another disk.
    """
    with ExitStack() as opened:
        stages: dict[Path, Path] = {}
        places = {}
        for number, (name, target) in enumerate(_targets(folder, names).items()):
            parent = target.real.parent
            if parent not in stages:
                stage = _in_folder(parent, staging, target.folder_shown)
                stages[parent] = opened.enter_context(stage)
            target.check()
            places[name] = target, stages[parent] / str(number)
        yield places


def _targets(folder: Path, names: Iterable[str]) -> dict[str, Target]:
    """Make a target of each name. Refuse a name outside `folder`, and two names for one file.

    The files directly in `folder` come first. Making their stage removes abandoned stages there,
    and that is what starts the search of the subfolders.
    """
    targets: dict[str, Target] = {}
    paths: dict[Path, Path] = {}
    for name in sorted(names, key=lambda name: len(Path(name).parts)):
        if Path(name).anchor or ".." in Path(name).parts:
            raise NomogenError(f"{name!r} would lie outside {folder}. Rename it.")
        target = targets[name] = Target(folder / name)
        first = paths.setdefault(target.real, target.path)
        if first != target.path:
            raise NomogenError(f"{first} and {target.path} are one file. Remove the link.")
    return targets


@contextmanager
def _in_folder(
    folder: Path, use: Callable[[Path], AbstractContextManager[T]], shown: Path | None = None
) -> Iterator[T]:
    """Make `folder` if it is missing, enter `use(folder)`, and yield what that gives.

    Any folders made here are removed afterwards if they are still empty. An error names `shown`,
    if given, in place of `folder`.
    """
    with ExitStack() as opened:
        with reporting_failure(shown or folder):
            for tries_left in reversed(range(_TRIES)):
                for path in reversed((folder, *folder.parents)):
                    if not os.path.lexists(path):
                        opened.callback(remove_if_unused, path)
                try:
                    folder.mkdir(parents=True, exist_ok=True)
                    entered = opened.enter_context(use(folder))
                    break
                except (FileNotFoundError, FileExistsError):
                    if not tries_left:
                        raise
        yield entered
