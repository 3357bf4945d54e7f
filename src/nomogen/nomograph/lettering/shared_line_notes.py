"""The words under a nomograph whose answers share lines."""

from collections.abc import Iterator, Mapping

from nomogen.drawing.type.notation import NO_BREAK, symbol, with_symbols
from nomogen.drawing.type.phrases import glued, listed, unbroken
from nomogen.drawing.type.text import Text, joined, rich
from nomogen.english import capitalised
from nomogen.nomograph.lettering.notes import Notes
from nomogen.nomograph.lettering.own_error import slip_error
from nomogen.nomograph.variables import Answer, Reading

_MAIN_ANSWERS = ("diameter", "speed")  # if any is drawn, the cost of a slip is given for these only


class SharedLineNotes(Notes):
    """Shorter notes, for a page with many answers. A table has the example and the site."""

    def sections(self) -> dict[str, Iterator[Text]]:
        """The sentences of each paragraph by its heading, in the order of printing."""
        return {
            "Caution.": self.cautions(),
            "Use.": self.use(),
            self.site_heading: self.site_notes(),
            "Assumed.": self.assumed(),
            "Scatter.": self.scatter(),
            "Limits and notes.": self.limits(),
            "Source.": self.sources(),
            "Accuracy.": self.accuracy(),
        }

    def legend(self) -> Iterator[Text]:
        yield from self.instructions()
        names = [rich(self.name(v), f": {v.name}") for v in self.problem.samples]
        yield rich(joined("; ", names), ".")

    def use(self) -> Iterator[Text]:
        yield from self.instructions()
        yield from self.extra_marks()

    def instructions(self) -> Iterator[Text]:
        """How to lay the one isopleth, and how to reach the offset scales from it."""
        first, second = self.straightedge_points()
        yield rich(
            "Lay a straightedge through ", first, " and ", second, ", and read every other scale."
        )
        hosts = self.diagram.offset_scales
        for host in dict.fromkeys(hosts.values()):
            beside = listed(self.name(line.variables[0]) for line in hosts if hosts[line] is host)
            host_name = self.name(host.variables[0])
            yield rich("For ", beside, ", go level from the point on ", host_name, ".")

    def straightedge_points(self) -> tuple[Text, Text]:
        """What the instructions call the two points through which the straightedge is laid."""
        first, second = self.problem.inputs
        return self.name(first), self.name(second)

    def site_readings(self, site: Reading) -> Iterator[Text]:
        yield "The table has its readings."

    def assumed(self) -> Iterator[Text]:
        parts = []
        for name, value in self.assumed_values().items():
            quantity = self.problem.catalogue.quantity(name)
            amount = unbroken(quantity.format_given(value, self.options.units))
            parts.append(f"{quantity.name.lower()} {amount}")
        if parts:
            yield f"{capitalised(', '.join(parts))}."

    def assumed_values(self) -> Mapping[str, float]:
        """The values that the scales take for granted, by quantity id."""
        return self.problem.fixed

    def scatter(self) -> Iterator[Text]:
        """What the gauges mean, and the scatter of each answer that has no gauge."""
        if self.options.band == "none":
            yield "Not drawn."
            return
        if self.gauges:
            yield "Each bracket is ±1σ of built units: carry it to the reading."
        for answer, scatter in self.scatters.items():
            if answer not in self.gauges:
                size = unbroken(scatter.written(answer, self.options.units))
                yield rich("For ", self.name(answer), f" ±1σ is {size}.")
        estimates = filter(self.is_estimate, self.problem.answers)
        if unknown := [answer for answer in estimates if answer not in self.scatters]:
            yield rich("None is known for ", listed(map(self.name, unknown), "or"), ".")

    def is_estimate(self, answer: Answer) -> bool:
        """Whether scatter is to be expected of this answer."""
        return answer.relation.nature != "definition"

    def limits(self) -> Iterator[Text]:
        yield from map(self.with_symbols, self.problem.entry.notes)
        yield from self.extrapolation()
        yield from self.only_feasibility()

    def sources(self) -> Iterator[Text]:
        """Each source once, with the symbols of the answers that rest on it."""
        by_source: dict[str, list[Text]] = {}
        for answer in self.problem.answers:
            relation = answer.relation
            if relation.source.short and relation.nature != "definition":
                is_numbered = relation.place.startswith("Eq. ")
                place = unbroken(f" ({relation.place})") if is_numbered else ""
                symbols = by_source.setdefault(relation.source.short, [])
                symbols.append(rich(symbol(answer.quantity), place))
        if by_source:
            cited = [
                rich(f"{source}:{NO_BREAK}", joined(", ", symbols))
                for source, symbols in by_source.items()
            ]
            yield rich(joined("; ", cited), ".")

    def accuracy(self) -> Iterator[Text]:
        answers = map(self.answer_named, _MAIN_ANSWERS)
        main = [answer for answer in answers if answer and answer in self.example]
        return slip_error(self.diagram, self.example, self.name, self.options.units, only=main)

    def answer_named(self, quantity_id: str) -> Answer | None:
        """The answer with this quantity id, or None if the page does not give it."""
        return next((answer for answer in self.problem.answers if answer.id == quantity_id), None)

    def with_symbols(self, text: str) -> Text:
        """The text with a symbol in place of each quantity id in braces."""
        own = {answer.id: answer.quantity for answer in self.problem.answers}
        return with_symbols(glued(text), {**self.problem.catalogue.quantities, **own})
