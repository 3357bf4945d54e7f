"""What a fit leaves in a folder: its relation, its rows, and its figures with their files."""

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
from nomogen.intake.csv_out import csv_bytes
from nomogen.intake.files import id_from
from nomogen.intake.fit import TableFit
from nomogen.output import check_writable, write_folder
from nomogen.relations.quantities import Quantity
from nomogen.relations.schema import RELATION_FORMAT

_WIDEST_SCATTER = 1000  # that a relation file may state
_KINDS = {"curve": "chart", "nomograph": "nomograph"}


def write_fit(fit: TableFit, folder: Path, options: Options | None = None) -> list[Path]:
    """Every file or none. A figure that cannot be drawn is left out, with a warning."""
    name = (
        f"{id_from(Path(fit.origin).stem)[:40].rstrip('-')}-{id_from(fit.y)[:40].rstrip('-')}-fit"
    )
    files = {f"{name}.toml": _toml(_relation_file(fit, name)), f"{name}.csv": _rows(fit)}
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


def _drawings(path: Path, folder: Path, options: Options) -> dict[str, bytes]:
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
    answer, *inputs = (quantity.name for quantity in fit.quantities.values())
    given = [text[0].lower() + text[1:] if text[1:].islower() else text for text in inputs]
    scatter = round(fit.scatter_factor, 4)
    return {
        "format": RELATION_FORMAT,
        "quantities": {key: _quantity(quantity) for key, quantity in fit.quantities.items()},
        "tables": {name: f"{name}.csv"},
        "relations": [
            {
                "id": name,
                "title": f"{answer} from {listed(given)}",
                "equation": fit.equation,
                "source": f"Fitted to {fit.origin}",
                "r2": round(fit.r2, 4),
                "count": fit.count,
                **({"scatter_factor": scatter} if scatter < _WIDEST_SCATTER else {}),
                **({"period": fit.period} if fit.period else {}),
                "data": {"table": name},
            }
        ],
    }


def _quantity(quantity: Quantity) -> dict[str, str]:
    entry = {"name": quantity.name, "symbol": quantity.symbol, "unit": quantity.unit.name}
    shown = {"si": (quantity.si, quantity.unit), "us": (quantity.us, quantity.si)}
    return entry | {key: unit.name for key, (unit, default) in shown.items() if unit != default}


def _rows(fit: TableFit) -> bytes:
    units = {key: quantity.unit.name for key, quantity in fit.quantities.items()}
    header = [key if unit == "1" else f"{key} ({unit})" for key, unit in units.items()]
    names = [name or f"row {row}" for name, row in zip(fit.names, fit.rows, strict=True)]
    columns = (fit.values[key].tolist() for key in units)
    return csv_bytes(["name", *header], zip(names, *columns, strict=True))


def _toml(table: dict[str, Any]) -> bytes:
    return tomli_w.dumps(table).encode("utf-8", "replace")
