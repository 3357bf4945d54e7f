"""Running tasks in other processes, and stopping them all at once when anything goes wrong."""

import atexit
import gc
import multiprocessing
import os
import signal
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import ExitStack, contextmanager
from multiprocessing.context import SpawnContext, SpawnProcess
from typing import Any, TypeVar

from nomogen.errors import Argument, NomogenError, NomogenWarning, Part
from nomogen.turns import turn

Result = TypeVar("Result")

MOST_BY_DEFAULT = 8  # past this, starting a worker costs more than it saves
MOST = 61  # the limit on Windows
_HELD_SIGNALS = ("SIGINT", "SIGTERM", "SIGHUP")


def default_jobs() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, MOST_BY_DEFAULT)


def usable_jobs(jobs: int) -> int:
    """A daemon, such as a worker of the caller's `Pool`, may start no processes."""
    return 1 if multiprocessing.current_process().daemon else jobs


def run_all(
    tasks: Sequence[Callable[[], Result]], jobs: int, on_done: Callable[[], None]
) -> list[Result]:
    """The results in the order of `tasks`, which must be picklable unless `jobs` is 1."""
    if jobs > 1:
        return _in_workers(tasks, min(jobs, len(tasks), MOST), on_done)
    results = []
    for task in tasks:
        with turn():
            results.append(task())
        on_done()
    return results


def _in_workers(
    tasks: Sequence[Callable[[], Result]], jobs: int, on_done: Callable[[], None]
) -> list[Result]:
    spawner = _Spawner()
    try:
        with ExitStack() as opened:
            try:
                with turn(), _start_method_kept():
                    # Making the pool starts a helper process, and that clears the mask.
                    with _signals_held():
                        pool = opened.enter_context(ProcessPoolExecutor(jobs, spawner, _start))
                    with _signals_held():
                        futures = [pool.submit(_with_warnings, task) for task in tasks]
                for future in as_completed(futures):
                    future.result()
                    on_done()
            except BaseException:
                spawner.kill_all()
                raise
    except BrokenProcessPool:
        raise NomogenError(
            "a worker process was killed, perhaps for lack of memory. "
            "Earlier output is unchanged. Try again with ",
            Argument("jobs", 1),
            ".",
        ) from None
    except OSError as error:
        raise NomogenError(
            f"the workers failed: {error}. Try again with ", Argument("jobs", 1), "."
        ) from None
    outcomes = [future.result() for future in futures]
    for parts in dict.fromkeys(parts for _, messages in outcomes for parts in messages):
        warnings.warn(NomogenWarning(*parts), stacklevel=1)
    return [result for result, _ in outcomes]


class _Spawner(SpawnContext):
    """Knows its own workers from the processes that the caller's other threads start."""

    def __init__(self) -> None:
        self._workers: list[SpawnProcess] = []

    def Process(self, *arguments: Any, **keywords: Any) -> SpawnProcess:  # type: ignore[override]
        self._workers.append(SpawnProcess(*arguments, **keywords))
        return self._workers[-1]

    def kill_all(self) -> None:
        for worker in self._workers:
            if worker.pid:
                worker.kill()


@contextmanager
def _start_method_kept() -> Iterator[None]:
    """Spawning settles the program's start method, which the caller may yet want to choose."""
    chosen = multiprocessing.get_start_method(allow_none=True)
    try:
        yield
    finally:
        if chosen is None:
            multiprocessing.set_start_method(None, force=True)


@contextmanager
def _signals_held() -> Iterator[None]:
    """Children inherit the mask, so a signal to the whole group is left to us to act on."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    held = [getattr(signal, name) for name in _HELD_SIGNALS if hasattr(signal, name)]
    before = signal.pthread_sigmask(signal.SIG_BLOCK, held)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start() -> None:
    gc.set_threshold(100_000)  # drawing makes many small objects, and few cycles
    atexit.register(gc.freeze)  # or the build would wait while they are all searched for cycles
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGTERM})  # a broken pool sends it
    threading.Thread(target=_leave_with_parent, daemon=True).start()


def _leave_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _with_warnings(task: Callable[[], Result]) -> tuple[Result, list[tuple[Part, ...]]]:
    """The result of the task, and the parts of each warning that it gave."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", NomogenWarning)
        result = task()
    messages = (warning.message for warning in caught)
    return result, [m.parts if isinstance(m, NomogenWarning) else (str(m),) for m in messages]
