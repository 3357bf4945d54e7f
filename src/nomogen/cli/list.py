"""`nomogen list`: the id, kind and title of every figure."""

import json

import click

from nomogen.cli.console import show
from nomogen.figures import shipped_figures


@click.command("list")
@click.option("--json", "as_json", is_flag=True, help="Print a JSON list.")
def command(as_json: bool) -> None:
    """List the figures, in the order of the handbook."""
    figures = shipped_figures().values()
    if as_json:
        entries = [
            {"id": figure.id, "kind": figure.kind, "title": figure.title, "chapter": figure.chapter}
            for figure in figures
        ]
        show([json.dumps(entries, indent=2), "\n"])
        return
    id_width = max(len(figure.id) for figure in figures)
    kind_width = len("nomograph")
    show(f"{f.id:{id_width}}  {f.kind:{kind_width}}  {f.title}\n" for f in figures)
