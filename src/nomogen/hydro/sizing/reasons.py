"""Why a type has its place in the ranking, in terms that an engineer can check."""

from collections.abc import Sequence
from functools import cache

from nomogen.hydro.designs import MODERN_FROM, NEAREST
from nomogen.hydro.ranking import HORIZONTAL_HEAD, Precedents
from nomogen.hydro.rules import rule
from nomogen.hydro.sizing.results import Remark
from nomogen.hydro.types import FAMILY_OF
from nomogen.relations.catalogue import catalogue

_FAMILY_NAMES = {"propeller": "propeller", "francis": "Francis", "impulse": "impulse"}
_ONE_AND_MANY = {
    "propeller": ("a propeller type", "propeller types"),
    "francis": ("a Francis", "Francis"),
    "impulse": ("an impulse wheel", "impulse wheels"),
}
_REFURBISHED = Remark("At so low a head, many of them may be old machines put back to work.")
_UNCLASSED = Remark(
    "The register has no class for Turgo or cross-flow, which follow Pelton in that order."
)


def evidence(precedents: Precedents) -> Remark:
    """The remark that says which designs the ranking rests on, and whether the site is near."""
    heads, powers = precedents.spans()
    counts = ", ".join([f"{n} {_FAMILY_NAMES[each]}" for each, n in precedents.families.items()])
    template = (
        f"The order follows the {NEAREST} nearest designs built in the US since {MODERN_FROM}, "
        f"of {{}} and {{}}, in the register of {catalogue().source('ornl').short}: {counts}. "
        "A type is offered only where its envelope holds the site."
    )
    among = heads[0] <= precedents.head <= heads[1] and powers[0] <= precedents.power <= powers[1]
    if not among:
        template += " The site lies beyond them, so the order is a weak guide."
    return Remark(template, (("head", *heads), ("power", *powers)))


def reasons_for(turbine: str, precedents: Precedents, offered: Sequence[str]) -> tuple[Remark, ...]:
    """The remarks that explain a type's rank: first its family's place, then its own within it."""
    family = FAMILY_OF[turbine]
    reasons = [_family_count(family, precedents.families[family])]
    horizontal = [each for each in ("bulb", "tubular") if each in offered]
    if turbine in ("turgo", "crossflow"):
        reasons.append(_UNCLASSED)
    elif turbine == "francis" and precedents.favours_horizontal and precedents.families[family] > 1:
        reasons.append(_REFURBISHED)
    elif family == "propeller" and horizontal:
        reasons.append(_horizontal_or_kaplan(precedents.favours_horizontal))
        if turbine != "kaplan" and len(horizontal) == 2:
            counts = precedents.horizontals
            reasons.append(_bulb_or_tubular(counts["bulb"], counts["tubular"]))
    return tuple(reasons)


@cache
def _family_count(family: str, count: int) -> Remark:
    one, many = _ONE_AND_MANY[family]
    found = f"{count} are {many}" if count > 1 else f"{count or 'none'} is {one}"
    return Remark(f"Of the {NEAREST} nearest designs built since {MODERN_FROM}, {found}.")


@cache
def _horizontal_or_kaplan(favours_horizontal: bool) -> Remark:
    limit = rule(HORIZONTAL_HEAD)
    only = "" if favours_horizontal else " only"
    return Remark(
        f"The register calls them all Kaplan. Bulb and tubular come first{only} up to {{}}, where "
        f"they are known to save concrete ({limit.citation}).",
        (("head", limit.value),),
    )


@cache
def _bulb_or_tubular(bulb: int, tubular: int) -> Remark:
    return Remark(
        f"The {NEAREST} nearest of those two in {catalogue().source('kw').short} are "
        f"{bulb} bulb and {tubular} tubular."
    )
