"""SIGTERM and SIGHUP end a run as Ctrl-C does, so that it tidies up on its way out."""

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager


class Stopped(KeyboardInterrupt):
    """Raised when a signal stops the run. `status` is the shell's exit status for that signal."""

    def __init__(self, number: int) -> None:
        super().__init__()
        self.status = 128 + number


@contextmanager
def stopping_tidily() -> Iterator[None]:
    """Within this block, SIGTERM and SIGHUP raise `Stopped`.

    Use it only where nomogen owns the process. A signal that is ignored, as under nohup, stays so.
    """
    known = (getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name))
    numbers = [number for number in known if signal.getsignal(number) == signal.SIG_DFL]
    for number in numbers:
        signal.signal(number, _stop)
    try:
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)


def _stop(number: int, _frame: object) -> None:
    """Raise `Stopped`, unless the run is already stopping.

    A closing terminal sends SIGHUP twice, and the second must not cut the tidying short.
    """
    unwinding = sys.exception()
    while unwinding and not isinstance(unwinding, KeyboardInterrupt):
        unwinding = unwinding.__context__
    if not unwinding:
        raise Stopped(number)
