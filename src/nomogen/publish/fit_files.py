"""Writing the files of a fit: its relation, its data, a chart and a nomograph."""

import tempfile
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any

import tomli_w

from nomogen.drawing import export
from nomogen.drawing.options import Options
from nomogen.drawing.paper import PDF_MARGIN
from nomogen.english import listed
from nomogen.errors import NomogenError, NomogenWarning
from nomogen.figures import compose, find_figure
from nomogen.intake.files import id_from
from nomogen.intake.fit import TableFit
from nomogen.output import check_writable, write_folder
from nomogen.output.csv_text import csv_chunks
from nomogen.relations.quantities import Quantity
from nomogen.relations.schema import RELATION_FORMAT

_WIDEST_SCATTER = 1000  # a relation file's scatter factor must be less than this
_LONGEST_NAME_PART = 40  # characters, to keep file names short
_DECIMALS = 4  # of the statistics in the relation file
_KINDS = {"curve": "chart", "nomograph": "nomograph"}  # of figure, by the ending of its name


def write_fit(fit: TableFit, folder: Path, options: Options | None = None) -> list[Path]:
    """Write the fit's files into `folder`, all or none, and return their paths.

    A figure that cannot be drawn is left out, with a warning.
    """
    name = f"{_name_part(Path(fit.origin).stem)}-{_name_part(fit.y)}-fit"
    files = {f"{name}.toml": _toml(_relation_file(fit, name)), f"{name}.csv": _rows_csv(fit)}
    # Drawn from the files as `nomogen draw` will read them, so that both give the same page.
    with tempfile.TemporaryDirectory() as scratch:
        figures = {
            f"{name}-{ending}.toml": _toml(
                {"format": RELATION_FORMAT, "kind": kind, "include": [f"{name}.toml"]}
            )
            for ending, kind in _KINDS.items()
        }
        drawn = [f"{name}-{ending}.{form}" for ending in _KINDS for form in ("svg", "pdf")]
        check_writable(folder, [*files, *figures, *drawn])
        write_folder(Path(scratch), files | figures)
        for file, content in figures.items():
            files[file] = content
            files |= _drawings(Path(scratch) / file, folder, options or Options())
    write_folder(folder, files)
    return [folder / file for file in files]


def _name_part(text: str) -> str:
    return id_from(text)[:_LONGEST_NAME_PART].rstrip("-")


def _drawings(path: Path, folder: Path, options: Options) -> dict[str, bytes]:
    """Draw the figure file at `path`, and return its SVG and PDF by file name.

    Messages name the file as it will be in `folder`, and not its temporary copy.
    """
    figure = replace(find_figure(path), path=folder / path.name)
    try:
        scene = compose(figure, options)
    except NomogenError as error:
        warnings.warn(NomogenWarning(f"no {figure.kind} was drawn. ", *error.parts), stacklevel=2)
        return {}
    return {
        f"{figure.id}.svg": export.svg(scene, figure.id),
        f"{figure.id}.pdf": export.pdf(scene, PDF_MARGIN),
    }


def _relation_file(fit: TableFit, name: str) -> dict[str, Any]:
    """Return the contents of a relation file that states the fit and refers to its data."""
    answer, *inputs = (quantity.name for quantity in fit.quantities.values())
    # A name with other capitals in it, such as an abbreviation, keeps its first capital too.
    given = [text[0].lower() + text[1:] if text[1:].islower() else text for text in inputs]
    relation: dict[str, Any] = {
        "id": name,
        "title": f"{answer} from {listed(given)}",
        "equation": fit.equation,
        "source": f"Fitted to {fit.origin}",
        "r2": round(fit.r2, _DECIMALS),
        "count": fit.count,
    }
    scatter = round(fit.scatter_factor, _DECIMALS)
    if scatter < _WIDEST_SCATTER:
        relation["scatter_factor"] = scatter
    if fit.period:
        relation["period"] = fit.period
    relation["data"] = {"table": name}
    return {
        "format": RELATION_FORMAT,
        "quantities": {key: _quantity_entry(quantity) for key, quantity in fit.quantities.items()},
        "tables": {name: f"{name}.csv"},
        "relations": [relation],
    }


def _quantity_entry(quantity: Quantity) -> dict[str, str]:
    """Return a quantity's entry in a relation file, without the units that are its defaults."""
    entry = {"name": quantity.name, "symbol": quantity.symbol, "unit": quantity.unit.name}
    if quantity.si != quantity.unit:
        entry["si"] = quantity.si.name
    if quantity.us != quantity.si:
        entry["us"] = quantity.us.name
    return entry


def _rows_csv(fit: TableFit) -> bytes:
    """Return the rows that were fitted as CSV, with the units in the header."""
    units = {key: quantity.unit.name for key, quantity in fit.quantities.items()}
    header = [key if unit == "1" else f"{key} ({unit})" for key, unit in units.items()]
    names = [name or f"row {row}" for name, row in zip(fit.names, fit.rows, strict=True)]
    columns = (fit.values[key].tolist() for key in units)
    return b"".join(csv_chunks(["name", *header], zip(names, *columns, strict=True)))


def _toml(table: dict[str, Any]) -> bytes:
    return tomli_w.dumps(table).encode("utf-8", "replace")
