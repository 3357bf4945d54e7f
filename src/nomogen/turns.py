"""A lock that lets one thread at a time work in nomogen. The time that it is held is a "turn".

FreeType's faces, ReportLab's fonts, first imports and caches that are compared by identity are
shared by the whole process. None may be used by two threads at once, or copied half made into a
forked child, so a fork also waits for the end of a turn. The work holds Python's interpreter lock
anyway, so taking turns costs little.
"""

# Hooks run before a fork in reverse order of registration. Importing logging here makes it take
# its own lock after our wait, so the thread that has the turn can still log.
import logging  # noqa: F401
import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

# Seconds from the start of a turn after which a fork stops waiting for it. A longer turn may be
# inside the caller's own code, and waiting there for the thread that forks.
_LONGEST_TURN = 10.0


class _Queue:
    """The threads that want a turn, in order. The first one has the turn.

    A thread is listed once for each of its nested turns. A plain lock is not used, because a busy
    thread could take it again and again while the others wait.
    """

    def __init__(self) -> None:
        self._threads: list[int] = []
        self._moved = threading.Condition()
        self._turn_began = 0.0

    def join(self, to_fork: bool = False) -> None:
        """Join the queue, and wait until this thread is first.

        A nested turn starts at once. A thread that is about to fork goes ahead of all that wait.
        """
        me = threading.get_ident()
        with self._moved:
            if not self._threads:
                self._turn_began = time.monotonic()
            is_nested = self._threads[:1] == [me]
            if to_fork or is_nested:
                self._threads.insert(self._nested_turns(), me)
            else:
                self._threads.append(me)
            timeout = self._turn_began + _LONGEST_TURN - time.monotonic() if to_fork else None
            self._moved.wait_for(lambda: self._threads[0] == me, timeout)

    def leave(self) -> None:
        """Remove one of this thread's entries, and wake the threads that wait."""
        me = threading.get_ident()
        with self._moved:
            if self._threads[0] == me:
                self._turn_began = time.monotonic()
            self._threads.remove(me)
            self._moved.notify_all()

    def leave_in_child(self) -> None:
        """Leave the queue in a forked child, where only the thread that forked exists."""
        self._threads = [thread for thread in self._threads if thread == threading.get_ident()]
        self._moved = threading.Condition()
        self.leave()

    def _nested_turns(self) -> int:
        """Count the entries at the front that belong to the thread that has the turn."""
        return self._threads.count(self._threads[0]) if self._threads else 0


_QUEUE = _Queue()

if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=lambda: _QUEUE.join(to_fork=True),
        after_in_parent=_QUEUE.leave,
        after_in_child=_QUEUE.leave_in_child,
    )


@contextmanager
def turn() -> Iterator[None]:
    """Let one thread at a time run a block, or a decorated function. Turns may be nested."""
    try:
        _QUEUE.join()
        yield
    finally:
        _QUEUE.leave()
