"""The figures of a calculation sheet, each with the site marked on it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache

from nomogen.drawing.options import Options
from nomogen.drawing.type.phrases import unbroken
from nomogen.errors import NomogenError
from nomogen.figure_spec import FigureSpec
from nomogen.figures import problem_of, shipped_figures
from nomogen.handbook.blocks import Picture
from nomogen.handbook.titles import TEXT
from nomogen.hydro.energy.wording import percent
from nomogen.hydro.sizing import Option, Sizing
from nomogen.hydro.sizing.duty import usual_efficiency
from nomogen.hydro.sizing.methods import methods_for
from nomogen.hydro.sizing.micro import is_micro
from nomogen.hydro.types import TYPE_NAMES
from nomogen.relations.catalogue import shipped_toml
from nomogen.relations.schema import Entry, validated

_SAME_EFFICIENCY = 0.005  # half a percentage point; a smaller difference needs no remark
_LONGEST_NAME = 48  # characters: a legend has little room, and the sheet's title has the full name


class SheetFile(Entry, frozen=True, kw_only=True):
    """The keys of text/sheet.toml: a calculation sheet's prose, and the ids of its figures."""

    overview: str
    micro_overview: str
    purpose: str
    energy: str
    range: str
    concrete: str
    nomographs: dict[str, tuple[str, ...]]
    charts: dict[str, tuple[str, ...]]


@dataclass(frozen=True)
class Marked:
    """A figure with the site marked on it.

    `turbine` is empty for the overview. With no `picture`, the site is off the `figure`.
    """

    turbine: str
    figure: FigureSpec
    picture: Picture | None


@cache
def sheet_file() -> SheetFile:
    path = TEXT / "sheet.toml"
    return validated(shipped_toml(path), SheetFile)


def marked_figures(
    sizing: Sizing, chosen: Sequence[Option], options: Options, key: str
) -> list[Marked]:
    """The overview chart, and then the nomographs and charts of each chosen option.

    `key` begins the key of every picture, so that two sheets in one book do not clash.
    """
    named = sizing.site.name or "Site"
    if len(named) > _LONGEST_NAME:
        named = f"{named[:_LONGEST_NAME].rstrip()}…"

    def mark(
        turbine: str, names: Sequence[str], values: Mapping[str, float], part: str = ""
    ) -> Marked:
        """Marks the values on the first of the named figures that has room for them."""
        label = f"{named} ({TYPE_NAMES[turbine]})" if turbine and len(chosen) > 1 else named
        own = replace(options, site=values, site_name=label + part)
        remark = f": {label}" if sizing.site.name else ", with the site marked"
        figures = [shipped_figures()[name] for name in names]
        for figure in figures:
            if _reaches(figure, own):
                picture = Picture(figure, own, f"{key}/{turbine}/{figure.id}", remark)
                return Marked(turbine, figure, picture)
        return Marked(turbine, figures[0], None)

    duty = {name: sizing.values[name] for name in ("head", "flow", "power")}
    closer = [sheet_file().micro_overview] if is_micro(duty["power"]) else []
    found = [mark("", [*closer, sheet_file().overview], duty)]
    for option in chosen:
        turbine, jets = option.turbine, option.values.get("jets", 1)
        per_jet = {"head": option.values["head"], "power": option.values["power"] / jets}
        which_jet = f", one of {jets:g} jets" if jets > 1 else ""
        design = mark(turbine, [f"{turbine}-design"], per_jet, which_jet)
        if design.picture and option.method is methods_for(turbine)[0]:
            found.append(_with_its_efficiency(design, option))
        else:
            for names, values in _nomographs(option, alone=len(chosen) == 1):
                found.append(mark(turbine, names, values))
        # The units on the charts are all far larger than a micro one.
        if not (option.method.usual_practice and is_micro(option.values["power"])):
            found += [mark(turbine, [name], option.values) for name in sheet_file().charts[turbine]]
    return found


def _with_its_efficiency(design: Marked, option: Option) -> Marked:
    """Adds a remark if the option's efficiency is not the one that the design sheet assumes."""
    usual = usual_efficiency(option.turbine)
    if design.picture is None or abs(option.values["efficiency"] - usual) < _SAME_EFFICIENCY:
        return design
    remark = f"{design.picture.remark}. Its flow is for an efficiency of {unbroken(percent(usual))}"
    return replace(design, picture=replace(design.picture, remark=remark))


def _nomographs(option: Option, alone: bool) -> Iterator[tuple[Sequence[str], Mapping[str, float]]]:
    """The nomographs that replace a design sheet: the ids and the values to mark for each step.

    Where types are compared, they stop at the diameter and the speed.
    """
    for step in option.steps if alone else option.route:
        names = sheet_file().nomographs.get(step.origin)
        if names and step.relation and step.key != "rated_setting":
            # The step's own values, since rounding the speed may have changed some since.
            yield names, {**option.values, **step.inputs, step.quantity.id: step.value}


def _reaches(figure: FigureSpec, options: Options) -> bool:
    """Whether the site lies on the figure. A nomograph must give its diameter and its speed."""
    from nomogen.chart.compose import plot

    try:
        if figure.kind == "nomograph":
            problem = problem_of(figure)
            unread = set(problem.answers) - problem.read(options.site).keys()
            return not any(answer.id in ("diameter", "speed") for answer in unread)
        plot(figure, options)
    except NomogenError:
        return False
    return True
