"""The words under a nomograph: all that a reader needs with only this page in hand."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from nomogen.drawing.options import Options
from nomogen.drawing.type.notation import NO_BREAK, symbol, with_symbols
from nomogen.drawing.type.phrases import glued, listed, unbroken
from nomogen.drawing.type.text import Rich, Text, bold, joined, rich
from nomogen.nomograph import ranges
from nomogen.nomograph.layout import Diagram
from nomogen.nomograph.lettering.amounts import amount, in_both, statistics
from nomogen.nomograph.lettering.instructions import Instructions
from nomogen.nomograph.lettering.own_error import fit_error, left_out, slip_error
from nomogen.nomograph.lettering.scale_ink import extrapolated, standard_sizes
from nomogen.nomograph.lettering.scatter_gauge import AnswerScatter
from nomogen.nomograph.lettering.solution import EXAMPLE, Solution
from nomogen.nomograph.problem import Problem
from nomogen.nomograph.variables import Answer, Reading, Variable
from nomogen.relations.evidence import cases
from nomogen.relations.numbers import rounded, trimmed
from nomogen.relations.quantities import Quantity
from nomogen.relations.units import System


@dataclass(frozen=True)
class Notes:
    """`gauges` are those of the `scatters` that are drawn."""

    problem: Problem
    diagram: Diagram
    scatters: Mapping[Answer, AnswerScatter]
    gauges: Mapping[Answer, AnswerScatter]
    example: Reading
    site: Reading | None
    options: Options

    def paragraphs(self) -> list[Rich]:
        written = {head: list(sentences) for head, sentences in self._parts().items()}
        return [joined(" ", [bold(head), *rest]) for head, rest in written.items() if rest]

    def legend(self) -> Iterator[Text]:
        """In place of the notes, where a report has its own caption."""
        yield from Instructions(Solution.on(self.diagram, self.example, EXAMPLE))
        site = f"; solid line: {self.options.site_name or 'the site'}" * bool(self.site)
        yield f"Dashed line: an example{site}."
        yield from self._cautions()

    def _parts(self) -> dict[str, Iterator[Text]]:
        return {
            "Caution.": self._cautions(),
            "Use.": self._use(),
            f"{self.options.site_name or 'Site'} (solid line).": self._site(),
            "Example (dashed).": self._example(),
            "Source.": self._sources(),
            "Assumed.": self._assumed(),
            "Scatter.": self._scatter(),
            "Range.": self._range(),
            "Limits and notes.": self._limits(),
            "Accuracy.": self._accuracy(),
        }

    @property
    def _systems(self) -> tuple[System, System]:
        return ("si", "us") if self.options.units == "si" else ("us", "si")

    def _name(self, variable: Variable) -> Rich:
        """The symbol, and its equation where two scales share the symbol."""
        alike = [a for a in self.problem.answers if a.quantity == variable.quantity]
        if isinstance(variable, Answer) and len(alike) > 1:
            place = variable.relation.place or variable.relation.id
            return rich(symbol(variable.quantity), unbroken(f" ({place})"))
        return symbol(variable.quantity)

    def _cautions(self) -> Iterator[Text]:
        for answer in self.problem.answers:
            if caution := answer.relation.caution:
                several = len(self.problem.answers) > 1
                yield rich(self._name(answer), ": ", caution) if several else caution

    def _use(self) -> Iterator[Text]:
        yield from Instructions(Solution.on(self.diagram, self.example, EXAMPLE))
        yield from self._marks()
        yield from self._other_units()

    def _other_units(self) -> Iterator[Text]:
        """Where the equation takes a unit that is on neither side of the scale."""
        units = {
            q: answer.relation.unit_of(q)
            for answer in self.problem.answers
            for q in (answer.quantity, *(given.quantity for given in self.problem.inputs))
        }
        odd = [
            rich(symbol(quantity), f" in {unbroken(unit.symbol)}")
            for quantity, unit in units.items()
            if unit.symbol and unit not in (quantity.si, quantity.us)
        ]
        if odd:
            scales = "scales are" if odd[1:] else "scale is"
            yield rich("The equation takes ", listed(odd), f", but the {scales} used as marked.")

    def _marks(self) -> Iterator[Text]:
        for scale in self.diagram.scales.values():
            sign = symbol(scale.variable.quantity)
            if scale.speed_columns:
                poles = " (and poles)" if scale.marks.detail.poles else ""
                yield f"The Hz columns give synchronous speeds{poles}:"
                yield rich("go level between them and ", sign, ", not along the line.")
            if (rule := scale.variable.standard) and (sizes := standard_sizes(scale)):
                quantity = scale.variable.quantity
                *most, last = (quantity.shown(size, "si") for size in sizes)
                sizes_text = listed(
                    [*map(trimmed, most), f"{trimmed(last)}{NO_BREAK}{quantity.si.symbol}"]
                )
                yield rich(
                    "Diamonds mark the standard sizes: ", sizes_text, f", after {rule.citation}."
                )

    def _solution(self, reading: Reading) -> Iterator[Text]:
        given, found = (
            listed(self._stated(variable, reading[variable]) for variable in variables)
            for variables in (self.problem.inputs, self.problem.answers)
        )
        yield rich(given, " give " if len(self.problem.inputs) > 1 else " gives ", found, ".")
        if len(self.problem.answers) == len(self.scatters) == 1:
            ((answer, scatter),) = self.scatters.items()
            system, quantity = self.options.units, answer.quantity
            low, high = scatter.about(reading[answer])
            low_text = rounded(quantity.shown(low, system))
            yield f"±1σ spans {low_text} to {unbroken(quantity.format(high, system))}."

    def _site(self) -> Iterator[Text]:
        if self.site:
            yield from self._solution(self.site)
            yield from self._site_beyond(self.site)

    def _site_beyond(self, site: Reading) -> Iterator[Text]:
        if beyond := [v for v, x in site.items() if v.data and not ranges.holds(v.data, x)]:
            yield rich("This is extrapolation in ", listed(map(self._name, beyond)), ".")

    def _example(self) -> Iterator[Text]:
        yield from self._solution(self.example)
        yield "A photocopy that reads otherwise is warped."

    def _stated(self, variable: Variable, value: float) -> Rich:
        amounts = (amount(variable, value, system) for system in self._systems)
        return rich(self._name(variable), unbroken(" = "), in_both(amounts))

    def _sources(self) -> Iterator[Text]:
        relations = [answer.relation for answer in self.problem.answers]
        facts = [list(statistics(relation)) for relation in relations]
        # A count or period that all share is given once.
        shared = [f for f in facts[0] if len(facts) > 1 and all(f in other for other in facts)]
        cited, entries = None, []
        for relation, own in zip(relations, facts, strict=True):
            citation = relation.place if relation.source == cited else relation.citation
            citation, cited = citation.replace(". ", f".{NO_BREAK}"), relation.source
            if parts := [*filter(None, [citation]), *(f for f in own if f not in shared)]:
                entries.append(joined(", ", parts))
        if shared:
            entries.append(rich("each ", joined(", ", shared)))
        if entries:
            yield rich(joined("; ", entries), ".")

    def _assumed(self) -> Iterator[Text]:
        for name, value in self.problem.fixed.items():
            quantity = self.problem.catalogue.quantity(name)
            write = quantity.format_given if name in self.problem.entry.fixed else quantity.format
            both = in_both(write(value, system) for system in self._systems)
            yield rich(f"{quantity.name} ", symbol(quantity), f" is taken as {both}.")

    def _scatter(self) -> Iterator[Text]:
        answers, system = self.problem.answers, self.options.units
        parts: list[Rich] = []
        for answer, scatter in self.scatters.items():
            size = unbroken(scatter.written(answer, system)) + (
                "" if scatter.factor else " as published"
            )
            whose = rich(" for ", self._name(answer)) if len(answers) > 1 else ""
            held = ""
            if scatter.share is not None and scatter.count:
                held = unbroken(f"{scatter.share * 100:.0f} %") + f" of {scatter.count:,}"
                noun = cases([answer.relation])
                # A source may have fitted more units than it lists, or fewer.
                noun += " listed" * (answer.relation.count not in (None, scatter.count))
                held = f" ({held})" if parts else f", which holds {held} {noun}"
            parts.append(rich(size, whose, held))
        if parts:
            yield rich("±1σ is ", joined("; ", parts), ".")
            yield self._gauge_use()
        bare = [answer for answer in answers if answer not in self.scatters]
        if bare and self.options.band == "none":
            yield "Not drawn."
        elif bare and all(answer.relation.nature == "definition" for answer in bare):
            yield "None: the equation is not a fit to data."
        elif bare:
            which = rich(" for ", listed(map(self._name, bare))) if self.scatters else ""
            yield rich("None is known", which, ", so there is no ±1σ gauge.")

    def _gauge_use(self) -> str:
        if not self.gauges:
            return "There is no room for a gauge of that length."
        scales = {self.diagram.scale_of(answer): s for answer, s in self.gauges.items()}
        if all(s.factor and scale and scale.logarithmic for scale, s in scales.items()):
            return "Carry the gauge along its scale to any answer."
        return "The gauge is true only where it stands."

    def _range(self) -> Iterator[Text]:
        answers = self.problem.answers
        inputs = self.problem.inputs
        # Side by side, each answer's range is only that of its input over again.
        known = (*inputs, *(answers if len(inputs) > 1 else ()))
        if spans := [self._span(self._name(v), v.quantity, v.data) for v in known if v.data]:
            counted = any(answer.relation.data or answer.relation.count for answer in answers)
            yield rich("The data cover " if counted else "It holds for ", listed(spans), ".")
        unknown: list[Variable] = [v for v in inputs if not v.data]
        if len(inputs) == 1 and not unknown:
            unknown = [answer for answer in answers if not answer.data]
        if unknown and any(answer.relation.nature == "regression" for answer in answers):
            yield rich("No range is published for ", listed(map(self._name, unknown)), ".")
        yield from self._extrapolation()
        yield from left_out(self.problem, self.diagram, self._name, self.options.units)

    def _extrapolation(self) -> Iterator[Text]:
        if any(map(extrapolated, self.diagram.scales.values())):
            yield "Dashed parts of a scale are extrapolation."

    def _span(self, name: Text, quantity: Quantity, span: ranges.Span) -> Rich:
        both = in_both(ranges.written(quantity, span, system) for system in self._systems)
        return rich(name, NO_BREAK, both)

    def _accuracy(self) -> Iterator[Text]:
        yield from fit_error(self.problem, self.diagram, self._name, self.options.units)
        yield from slip_error(self.diagram, self.example, self._name, self.options.units)

    def _other_limits(self) -> Iterator[Text]:
        """Those that a relation sets on quantities that have no scale."""
        for answer in self.problem.answers:
            drawn = [variable.quantity.id for variable in (*self.problem.inputs, answer)]
            for name, span in answer.relation.limits.items():
                if name not in drawn:
                    quantity = self.problem.catalogue.quantity(name)
                    limit = self._span(symbol(quantity), quantity, span)
                    yield rich(
                        self._name(answer), f" holds for {quantity.name.lower()} ", limit, "."
                    )

    def _limits(self) -> Iterator[Text]:
        quantities: Mapping[str, Quantity] = self.problem.catalogue.quantities
        relations = [answer.relation for answer in self.problem.answers]
        for note in self.problem.entry.notes:
            yield with_symbols(glued(note), quantities)
        for note in dict.fromkeys(relation.note for relation in relations if relation.note):
            owners = [a for a in self.problem.answers if a.relation.note == note]
            lead = (
                rich(listed(map(self._name, owners)), ": ") if len(owners) < len(relations) else ""
            )
            yield rich(lead, glued(note))
        yield from self._other_limits()
        yield from self._only_feasibility()

    def _only_feasibility(self) -> Iterator[Text]:
        relations = (answer.relation for answer in self.problem.answers)
        if any(relation.nature != "definition" and relation.types for relation in relations):
            yield "For feasibility studies, not for final design."
