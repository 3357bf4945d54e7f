"""The gallery: a page, index.html, that shows every figure of a build and needs no server."""

import json
import re
from collections.abc import Mapping
from html import escape
from itertools import groupby
from pathlib import Path
from string import Template
from typing import Any

from nomogen.figure_spec import FigureSpec
from nomogen.figures import FOLDERS, size_of
from nomogen.handbook.edition import Edition
from nomogen.handbook.titles import chapter_title
from nomogen.publish.drawn_figures import DrawnFigure

_WEB = Path(__file__).parent / "web"
_SCRIPTS = ("geometry.js", "reading.js", "plate.js", "straightedge.js", "gallery.js")
_EXPONENT = r"\^(−?\d+(?:[./]\d+)?)"  # such as ^2, ^−0.5 or ^2/3


def file_name(figure: FigureSpec, ending: str) -> str:
    """Return the path of a figure's file within a build. `ending` is "svg" or "pdf"."""
    return f"{FOLDERS[figure.kind]}/{figure.id}.{ending}"


def gallery(edition: Edition, drawn: Mapping[str, DrawnFigure]) -> bytes:
    """Return the page, with a section for each chapter. `drawn` holds the figures by id."""
    links, sections = [], []
    for key, figures in groupby(edition.figures, lambda figure: figure.chapter):
        title = escape(chapter_title(key))
        cards = "\n".join(_card(f, drawn[f.id], size_of(f, edition.options)) for f in figures)
        links.append(f'<a href="#chapter.{key}">{title}</a>')
        sections.append(
            f'<section id="chapter.{key}">\n<h2>{title}</h2>\n'
            f'<div class="figures">\n{cards}\n</div>\n</section>'
        )
    page = Template(_asset("gallery.html")).substitute(
        title=escape(edition.title),
        organisation=escape(edition.organisation),
        links="\n".join(links),
        chapters="\n".join(sections),
        style=_asset("gallery.css"),
        script="\n".join(map(_asset, _SCRIPTS)),
    )
    return page.encode()


def _card(figure: FigureSpec, drawing: DrawnFigure, size: tuple[float, float]) -> str:
    """Return the HTML for one figure: its image, its caption and any form for reading it."""
    svg, pdf = file_name(figure, "svg"), file_name(figure, "pdf")
    title, (width, height) = escape(figure.title), size
    image = f'<img src="{svg}" alt="{title}" width="{width:g}" height="{height:g}" loading="lazy">'
    caption = (
        f'<div class="words"><p><i>{title}.</i></p>\n'
        f'<p class="citation">{_citation(figure, drawing.description)}</p>\n'
        f'<p><a href="{svg}" download>SVG</a> · <a href="{pdf}" download>PDF</a> · '
        f"<code>{figure.id}</code></p></div>"
    )
    attributes = f'id="{figure.id}" data-words="{figure.kind}"'
    if drawing.straightedge:
        attributes += ' class="straightedge"'
        picture = f'<div class="plate">{image}{_overlay(drawing.straightedge)}</div>'
        caption = _form(drawing.straightedge) + caption
    else:
        picture = f'<a href="{svg}">{image}</a>'
    return f"<figure {attributes}>\n{picture}\n<figcaption>{caption}</figcaption>\n</figure>"


def _citation(figure: FigureSpec, description: str) -> str:
    """Return the description as HTML, naming the published figure that it corresponds to."""
    if figure.original not in description:
        description += f" Corresponds to {figure.original}."
    return re.sub(_EXPONENT, r"<sup>\1</sup>", escape(description))


def _overlay(model: Mapping[str, Any]) -> str:
    """Return an empty SVG for the script to draw the isopleth in, and the geometry as JSON."""
    width, height = model["size"]
    geometry = json.dumps(model, separators=(",", ":"), ensure_ascii=False, allow_nan=False)
    geometry = geometry.replace("<", "\\u003c")  # so that no name can end the element
    return (
        f'<svg viewBox="0 0 {width:g} {height:g}" aria-hidden="true"></svg>\n'
        f'<script type="application/json">{geometry}</script>'
    )


def _form(model: Mapping[str, Any]) -> str:
    """Return the form under a nomograph: a field for each input and a place for each answer.

    It is written here and not by the script, so that the page does not shift as the script runs.
    """
    settable = {number for way in model["ways"] for number in way["given"]}
    fields, answers = [], []
    for number, variable in enumerate(model["variables"]):
        name, unit = escape(variable["name"]), escape(variable["unit"])
        if number in settable:
            label = f"{name} ({unit})" if unit else name
            fields.append(
                f"<label>{label} "
                f'<input name="{escape(variable["id"])}" type="number" step="any"></label>'
            )
        else:
            scatter = "<small></small>" if "scatter" in variable else ""
            answers.append(
                f'<label>{name} <output data-variable="{number}"></output>{scatter}</label>'
            )
    remarks = ["Drag the red rings, or type.", *model["remarks"]]
    rows = "\n".join([*fields, *answers])
    return (
        f'<form autocomplete="off">\n{rows}\n<output class="warning"></output>\n'
        f'<p class="hint">{escape(" ".join(remarks))}</p>\n</form>\n'
    )


def _asset(name: str) -> str:
    return (_WEB / name).read_text(encoding="utf-8")
