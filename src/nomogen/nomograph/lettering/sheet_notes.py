"""The words under a sheet of many answers, whose table has the example and the site."""

from collections.abc import Iterator
from dataclasses import dataclass

from nomogen.drawing.type.notation import NO_BREAK, symbol, with_symbols
from nomogen.drawing.type.phrases import glued, listed, unbroken
from nomogen.drawing.type.text import Text, joined, raised, rich
from nomogen.english import capitalised
from nomogen.hydro.design_route import ATMOSPHERE, HEAD_FACTOR, USUAL_SPEED
from nomogen.hydro.rules import rule
from nomogen.hydro.sizing.jets import direct_drive_fading
from nomogen.hydro.sizing.methods import type_entry
from nomogen.hydro.sizing.micro import DIRECT_DRIVE
from nomogen.nomograph.lettering.notes import Notes
from nomogen.nomograph.lettering.own_error import slip_error
from nomogen.nomograph.variables import Variable
from nomogen.relations.numbers import MINUS, trimmed


@dataclass(frozen=True)
class SheetNotes(Notes):
    def _parts(self) -> dict[str, Iterator[Text]]:
        return {
            "Caution.": self._cautions(),
            "Use.": self._use(),
            "Jets.": self._jets(),
            f"{self.options.site_name or 'Site'} (solid line).": self._site(),
            "Assumed.": self._assumed(),
            "Scatter.": self._scatter(),
            "Limits and notes.": self._limits(),
            "Source.": self._sources(),
            "Accuracy.": self._accuracy(),
        }

    def legend(self) -> Iterator[Text]:
        yield from self._isopleth()
        names = [rich(self._name(v), f": {v.name}") for v in self.problem.samples]
        yield rich(joined("; ", names), ".")

    def _answer(self, name: str) -> Variable | None:
        return next((answer for answer in self.problem.answers if answer.id == name), None)

    def _isopleth(self) -> Iterator[Text]:
        first, second = map(self._name, self.problem.inputs)
        if self.problem.entry.design and (flow := self._answer("flow")):
            first, second = second, rich("either ", first, " or ", self._name(flow))
        yield rich(
            "Lay a straightedge through ", first, " and ", second, ", and read every other scale."
        )
        offset_scales = self.diagram.offset_scales
        for host in dict.fromkeys(offset_scales.values()):
            beside = (
                self._name(offset_scale.variables[0])
                for offset_scale in offset_scales
                if offset_scales[offset_scale] is host
            )
            yield rich(
                "For ",
                listed(beside),
                ", go level from the point on ",
                self._name(host.variables[0]),
                ".",
            )

    def _use(self) -> Iterator[Text]:
        yield from self._isopleth()
        yield from self._setting()
        yield from self._marks()
        if self.problem.entry.design:
            yield "Every reading is at the trial speed, before it is made synchronous."
            yield from map(self._with_symbols, self._other_speeds(self.problem.entry.design))

    def _other_speeds(self, design: str) -> Iterator[str]:
        entry = type_entry(design)
        if self._answer("setting"):
            yield "A faster speed needs a deeper setting."
        if entry.most_jets:
            yield "At another speed, {diameter} varies as 1/{speed}."
        if entry.geared_below:
            slowest = unbroken(f"{rule(entry.geared_below).value:g} rpm")
            yield f"Under {slowest} the runner is geared, and its speed is not rounded."

    def _setting(self) -> Iterator[Text]:
        for answer in self.problem.answers:
            if not self.problem.has_scale(answer):
                pressure = answer.quantity.format(
                    answer.relation.terms[0].coefficient, self.options.units
                )
                text = unbroken(f"{{setting}} = {pressure} {MINUS} {{sigma}} {{head}}.")
                yield rich("Then ", self._with_symbols(text))

    def _jets(self) -> Iterator[Text]:
        design = self.problem.entry.design
        if not (design and (most := type_entry(design).most_jets)):
            return
        aim = unbroken(f"{min(rule(DIRECT_DRIVE).values):g} rpm")
        if self._answer(USUAL_SPEED):
            power, system = self.problem.catalogue.quantity("power"), self.options.units
            micro, faded = (unbroken(power.format(kw, system)) for kw in direct_drive_fading())
            aim = f"{{{USUAL_SPEED}}} as first read (under {micro}, {aim}; up to {faded}, between)"
        yield "The readings are for one jet."
        if self._answer(HEAD_FACTOR):
            yield self._with_symbols(
                "Where {head} has a {head_factor}, multiply each {speed} by it and divide "
                "{diameter}."
            )
        yield self._with_symbols(
            "For {jets} jets, lay the straightedge again through {power}/{jets}. Take the fewest, "
            f"up to {trimmed(rule(most).value)}, for which {{speed}} then reaches {aim}."
        )
        for relation in map(self.problem.catalogue.relation, self.problem.entry.then):
            exponent = raised(trimmed(relation.terms[0].powers.get("power", 0)))
            factor = self._with_symbols("({jets}/{head_factor})")
            yield rich(
                "Multiply that line’s ", symbol(relation.output), " by ", factor, exponent, "."
            )

    def _with_symbols(self, text: str) -> Text:
        own = {answer.id: answer.quantity for answer in self.problem.answers}
        return with_symbols(glued(text), {**self.problem.catalogue.quantities, **own})

    def _site(self) -> Iterator[Text]:
        if self.site:
            yield "The table has its readings."
            read = {variable.id: (variable, value) for variable, value in self.site.items()}
            if read.keys() >= {HEAD_FACTOR, "speed", "diameter"}:
                (speed, n), (diameter, d), (_, k) = (
                    read[x] for x in ("speed", "diameter", HEAD_FACTOR)
                )
                slowed = listed([self._stated(speed, n * k), self._stated(diameter, d / k)])
                yield rich(self._with_symbols("With {head_factor}, "), slowed, ".")
            yield from self._site_beyond(self.site)

    def _assumed(self) -> Iterator[Text]:
        known, system = self.problem.catalogue, self.options.units
        given = ((known.quantity(name), value) for name, value in self.problem.assumed.items())
        if parts := [f"{q.name.lower()} {unbroken(q.format_given(x, system))}" for q, x in given]:
            yield f"{capitalised(', '.join(parts))}."

    def _scatter(self) -> Iterator[Text]:
        if self.options.band == "none":
            yield "Not drawn."
            return
        if self.gauges:
            yield "Each bracket is ±1σ of built units: carry it to the reading."
        for answer, scatter in self.scatters.items():
            if answer not in self.gauges:
                size = unbroken(scatter.written(answer, self.options.units))
                yield rich("For ", self._name(answer), f" ±1σ is {size}.")
        bare = [
            a
            for a in self.problem.answers
            if a not in self.scatters and a.relation.nature != "definition" and a.id != HEAD_FACTOR
        ]
        if bare:
            yield rich("None is known for ", listed(map(self._name, bare), "or"), ".")

    def _limits(self) -> Iterator[Text]:
        if (design := self.problem.entry.design) and self._answer("setting"):
            air = self.problem.catalogue.relation(ATMOSPHERE)
            share = 1000 / float(air(altitude=0) - air(altitude=1000))
            yield self._with_symbols(
                f"{{setting}} is the highest setting of the {type_entry(design).datum} above "
                f"tailwater. Lower it by 1/{round(share, -1):g} of the altitude."
            )
        yield from map(self._with_symbols, self.problem.entry.notes)
        yield from self._extrapolation()
        yield from self._only_feasibility()

    def _sources(self) -> Iterator[Text]:
        by_source: dict[str, list[Text]] = {}
        for answer in self.problem.answers:
            relation = answer.relation
            is_numbered = relation.place.startswith("Eq. ")
            place = unbroken(f" ({relation.place})") * is_numbered
            if relation.source.short and relation.nature != "definition":
                by_source.setdefault(relation.source.short, []).append(
                    rich(symbol(answer.quantity), place)
                )
        if by_source:
            cited = [
                rich(f"{source}:{NO_BREAK}", joined(", ", signs))
                for source, signs in by_source.items()
            ]
            yield rich(joined("; ", cited), ".")

    def _accuracy(self) -> Iterator[Text]:
        main = [a for name in ("diameter", "speed") if (a := self._answer(name)) in self.example]
        return slip_error(
            self.diagram, self.example, self._name, self.options.units, list(filter(None, main))
        )
