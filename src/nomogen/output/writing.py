"""Writing a set of files: all of them or none, and one run at a time."""

import os
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import TypeVar

from nomogen.errors import NomogenError
from nomogen.output.locks import LockResult, claimed, remove_if_unused
from nomogen.output.staging import staging
from nomogen.output.targets import Content, Target, explained

Write = Callable[[Mapping[str, Content]], None]
Held = TypeVar("Held")

_PAUSE = 0.1  # s between tries at a folder that another run holds
_TRIES = 10  # at a new folder, which another run that also made it may tidy away


def write_file(path: Path, content: Content) -> None:
    """One file is swapped in at a stroke, so it need not wait for another run."""
    _write(path.parent, {path.name: content})


def write_folder(folder: Path, files: Mapping[str, Content]) -> None:
    """Write every file or none. Other files in the folder are left alone."""
    with reserved(folder) as write:
        write(files)


def check_writable(folder: Path, names: Iterable[str]) -> None:
    """Fail now, rather than after the work has been done."""
    with _staged(folder, names):
        pass


@contextmanager
def reserved(folder: Path, on_wait: Callable[[], None] = lambda: None) -> Iterator[Write]:
    """Keeps other runs waiting until the block ends. It gives the function that writes."""
    for tries in count():
        with _inside(folder, claimed) as claim:
            if claim is not LockResult.REFUSED:
                yield lambda files: _write(folder, files)
                return
            if tries == 0:
                on_wait()
            time.sleep(_PAUSE)


def _write(folder: Path, files: Mapping[str, Content]) -> None:
    with _staged(folder, files) as places:
        for name, (target, staged) in places.items():
            target.stage(staged, files[name])
        _swap_in(places.values())


def _swap_in(places: Iterable[tuple[Target, Path]]) -> None:
    undoings = []
    try:
        for target, staged in places:
            undoings.append(target.backed_up(staged.with_suffix(".earlier")))
            target.swap_in(staged)
    except BaseException:
        for undo in undoings:
            with suppress(OSError):
                undo()
        raise


@contextmanager
def _staged(folder: Path, names: Iterable[str]) -> Iterator[dict[str, tuple[Target, Path]]]:
    """Where each file is to wait: beside its target, which a link may put on another disk."""
    with ExitStack() as opened:
        stages: dict[Path, Path] = {}
        places = {}
        for number, (name, target) in enumerate(_targets(folder, names).items()):
            if (home := target.real.parent) not in stages:
                stages[home] = opened.enter_context(_inside(home, staging, target.folder_shown))
            target.check()
            places[name] = target, stages[home] / str(number)
        yield places


def _targets(folder: Path, names: Iterable[str]) -> dict[str, Target]:
    """Those in `folder` itself come first, since a stage there is what starts a sweep below."""
    targets: dict[str, Target] = {}
    paths: dict[Path, Path] = {}
    for name in sorted(names, key=lambda name: len(Path(name).parts)):
        if Path(name).anchor or ".." in Path(name).parts:
            raise NomogenError(f"{name!r} would lie outside {folder}. Rename it.")
        target = targets[name] = Target(folder / name)
        if (first := paths.setdefault(target.real, target.path)) != target.path:
            raise NomogenError(f"{first} and {target.path} are one file. Remove the link.")
    return targets


@contextmanager
def _inside(
    folder: Path, hold: Callable[[Path], AbstractContextManager[Held]], shown: Path | None = None
) -> Iterator[Held]:
    """`hold(folder)`. Folders that are made for it go again if nothing is written there."""
    with ExitStack() as opened:
        with explained(shown or folder):
            for tries_left in reversed(range(_TRIES)):
                for path in reversed((folder, *folder.parents)):
                    if not os.path.lexists(path):
                        opened.callback(remove_if_unused, path)
                try:
                    folder.mkdir(parents=True, exist_ok=True)
                    held = opened.enter_context(hold(folder))
                    break
                except (FileNotFoundError, FileExistsError):
                    if not tries_left:
                        raise
        yield held
