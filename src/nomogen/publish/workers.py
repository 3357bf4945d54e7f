"""Running a list of tasks in worker processes.

Each worker is a fresh Python process, spawned and not forked, which takes the next task whenever
it is free. Workers only return values: the parent process writes the files, gives the warnings
and acts on Ctrl-C. If a task fails or the parent is interrupted, the parent kills every worker.
If the parent is killed, each worker notices and exits.
"""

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

_MOST_JOBS_BY_DEFAULT = 8  # past this, starting a worker costs more than it saves
_MOST_JOBS = 61  # the limit on Windows
_STOP_SIGNALS = ("SIGINT", "SIGTERM", "SIGHUP")
# Allocations between searches for cycles of garbage. It is far above Python's default, because
# drawing makes many small objects and few cycles.
_GC_THRESHOLD = 100_000


def default_jobs() -> int:
    """Return the default number of workers: one for each usable core, up to a limit."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_JOBS_BY_DEFAULT)


def usable_jobs(jobs: int) -> int:
    """Return `jobs`, or 1 if this process may start no others.

    That is so in a daemon process, such as a worker of the caller's own `Pool`.
    """
    return 1 if multiprocessing.current_process().daemon else jobs


def run_all(
    tasks: Sequence[Callable[[], Result]], jobs: int, on_done: Callable[[], None]
) -> list[Result]:
    """Run the tasks in up to `jobs` processes, and return their results in the order of `tasks`.

    `on_done` is called as each task finishes. If `jobs` is 1 they run in this process. Otherwise
    the tasks and their results must be picklable.
    """
    if jobs > 1:
        return _in_workers(tasks, min(jobs, len(tasks), _MOST_JOBS), on_done)
    results = []
    for task in tasks:
        with turn():
            results.append(task())
        on_done()
    return results


def _in_workers(
    tasks: Sequence[Callable[[], Result]], jobs: int, on_done: Callable[[], None]
) -> list[Result]:
    """Run the tasks in a pool of processes, and then give each of their warnings once."""
    spawner = _Spawner()
    try:
        with ExitStack() as opened:
            try:
                with turn(), _start_method_kept():
                    # Making the pool starts Python's resource tracker, which unblocks the signals.
                    # They must be blocked again for `submit`, which starts the workers.
                    with _signals_blocked():
                        pool = ProcessPoolExecutor(jobs, spawner, _prepare_worker)
                        opened.enter_context(pool)
                    with _signals_blocked():
                        futures = [pool.submit(_with_warnings, task) for task in tasks]
                for future in as_completed(futures):
                    future.result()  # raises the task's error, if it had one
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
    every_warning = [parts for _, messages in outcomes for parts in messages]
    for parts in dict.fromkeys(every_warning):
        warnings.warn(NomogenWarning(*parts), stacklevel=1)
    return [result for result, _ in outcomes]


class _Spawner(SpawnContext):
    """Starts worker processes and lists them, so that it can kill them and none of the caller's."""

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
    """Leave the program's start method unset if it was unset before the block.

    Spawning a process sets it, and the caller could then not choose another.
    """
    chosen = multiprocessing.get_start_method(allow_none=True)
    try:
        yield
    finally:
        if chosen is None:
            multiprocessing.set_start_method(None, force=True)


@contextmanager
def _signals_blocked() -> Iterator[None]:
    """Block the signals that stop a program, for the length of a block.

    A worker that starts meanwhile inherits the blocking. A signal to the whole process group, such
    as Ctrl-C, is then acted on by the parent alone.
    """
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    stop_signals = [getattr(signal, name) for name in _STOP_SIGNALS if hasattr(signal, name)]
    before = signal.pthread_sigmask(signal.SIG_BLOCK, stop_signals)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _prepare_worker() -> None:
    """Set up a new worker process, before its first task."""
    gc.set_threshold(_GC_THRESHOLD)
    atexit.register(gc.freeze)  # skips the last search for cycles, which the build would wait for
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGTERM})  # a broken pool sends it
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    """Wait until the parent process has ended, and then end this worker at once."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _with_warnings(task: Callable[[], Result]) -> tuple[Result, list[tuple[Part, ...]]]:
    """Run the task, and return its result with the parts of each warning that it gave."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", NomogenWarning)
        result = task()
    messages = (warning.message for warning in caught)
    return result, [m.parts if isinstance(m, NomogenWarning) else (str(m),) for m in messages]
