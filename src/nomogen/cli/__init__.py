"""The command line. Each command is a module, imported only when it is needed."""

import gc
import importlib
import io
import os
import sys
import warnings
from contextlib import suppress
from typing import Any

import click

from nomogen.cli.flags import as_flag
from nomogen.cli.signals import Stopped, stopping_tidily
from nomogen.errors import NomogenError, NomogenWarning
from nomogen.version import __version__

# Exit statuses. The last two are the shell's for SIGINT and SIGPIPE.
SOME_ROWS_FAILED = 1
BAD_INPUT = 2
INTERRUPTED = 130
PIPE_CLOSED = 141

# Summaries stand here so that --help imports no command.
_COMMANDS = {
    "build": "Write the handbook, the field sheets, every figure and a gallery.",
    "list": "List the figures.",
    "draw": "Draw one figure as SVG, PDF or PNG.",
    "energy": "Find design flow, number of units and energy from a river's record.",
    "size": "Size the turbine for a site, or for a table of sites.",
    "fit": "Fit a power law to your own table.",
}


class _Commands(click.Group):
    """The group of commands. It imports each on demand, and prints errors and warnings."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return [*_COMMANDS]  # once its command is imported, `list` here names that module

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = importlib.import_module(f"{__name__}.{cmd_name}").command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl([*_COMMANDS.items()])

    def invoke(self, ctx: click.Context) -> Any:
        """Run a command, and turn its failure into one line and an exit status."""
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper) and stream.errors == "strict":
                stream.reconfigure(errors="replace")  # a console may lack Greek
        with warnings.catch_warnings():
            warnings.simplefilter("always", NomogenWarning)
            warnings.showwarning = _Reporter()
            try:
                return super().invoke(ctx)
            except NomogenError as error:
                click.echo(f"Error: {error.worded(as_flag)}", err=True)
                ctx.exit(BAD_INPUT)
            except KeyboardInterrupt as stop:
                with suppress(OSError):  # after SIGHUP there may be no terminal
                    click.echo("Interrupted. Earlier output is unchanged.", err=True)
                ctx.exit(stop.status if isinstance(stop, Stopped) else INTERRUPTED)


def abandon_output() -> None:
    """Drop what standard output could not take, or Python would fail on it again at exit."""
    with suppress(OSError):
        sys.stdout.close()


class _Reporter:
    """Prints each warning once, as a plain line."""

    def __init__(self) -> None:
        self.seen: set[str] = set()

    def __call__(self, message: Warning | str, *_: object, **__: object) -> None:
        text = message.worded(as_flag) if isinstance(message, NomogenWarning) else str(message)
        if text not in self.seen:
            self.seen.add(text)
            click.echo(f"Warning: {text}", err=True)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__)
def main() -> None:
    """Nomographs, experience curves and a handbook for sizing hydro turbines."""


def run() -> None:
    """Run `main` as a process of its own, where signals and the garbage collector are ours to set.

    By default the collector spends a sixth of a short run on modules that are never garbage.
    """
    gc.set_threshold(100_000)
    # Our matrices are small, and NumPy's idle threads would spin on the cores of a build's workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        with stopping_tidily():
            main(prog_name="nomogen")
    except OSError as error:  # as when click itself prints --help to a full disk
        click.echo(f"Error: {error}", err=True)
        abandon_output()
        sys.exit(BAD_INPUT)
    finally:
        gc.freeze()
