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
    """Writes the notes of one nomograph. `sections` lists the paragraphs, each with its method.

    `gauges` are those of the `scatters` that are drawn. A subclass may replace any public method.
    """

    problem: Problem
    diagram: Diagram
    scatters: Mapping[Answer, AnswerScatter]
    gauges: Mapping[Answer, AnswerScatter]
    example: Reading
    site: Reading | None
    options: Options

    def paragraphs(self) -> list[Rich]:
        """The notes as printed: each section that has something to say, after its bold heading."""
        written = {heading: list(sentences) for heading, sentences in self.sections().items()}
        return [joined(" ", [bold(heading), *rest]) for heading, rest in written.items() if rest]

    def legend(self) -> Iterator[Text]:
        """The few sentences that replace the notes, where a report has its own caption."""
        yield from self.instructions()
        site = f"; solid line: {self.options.site_name or 'the site'}" if self.site else ""
        yield f"Dashed line: an example{site}."
        yield from self.cautions()

    def sections(self) -> dict[str, Iterator[Text]]:
        """The sentences of each paragraph by its heading, in the order of printing."""
        return {
            "Caution.": self.cautions(),
            "Use.": self.use(),
            self.site_heading: self.site_notes(),
            "Example (dashed).": self._example(),
            "Source.": self.sources(),
            "Assumed.": self.assumed(),
            "Scatter.": self.scatter(),
            "Range.": self._range(),
            "Limits and notes.": self.limits(),
            "Accuracy.": self.accuracy(),
        }

    @property
    def site_heading(self) -> str:
        return f"{self.options.site_name or 'Site'} (solid line)."

    @property
    def _systems(self) -> tuple[System, System]:
        """Both systems of units, with the leading one first."""
        return ("si", "us") if self.options.units == "si" else ("us", "si")

    def name(self, variable: Variable) -> Rich:
        """What the notes call a variable: its symbol, with its equation if that is shared."""
        alike = [a for a in self.problem.answers if a.quantity == variable.quantity]
        if isinstance(variable, Answer) and len(alike) > 1:
            place = variable.relation.place or variable.relation.id
            return rich(symbol(variable.quantity), unbroken(f" ({place})"))
        return symbol(variable.quantity)

    def cautions(self) -> Iterator[Text]:
        """Gives the caution of each relation that has one."""
        for answer in self.problem.answers:
            if caution := answer.relation.caution:
                several = len(self.problem.answers) > 1
                yield rich(self.name(answer), ": ", caution) if several else caution

    def use(self) -> Iterator[Text]:
        """Says how to read the nomograph, and what its other marks mean."""
        yield from self.instructions()
        yield from self.extra_marks()
        yield from self._other_units()

    def instructions(self) -> Iterator[Text]:
        yield from Instructions(Solution.on(self.diagram, self.example, EXAMPLE))

    def _other_units(self) -> Iterator[Text]:
        """Points out any unit that the equation takes, but that is on neither side of the scale."""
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
            scales = "scales are" if len(odd) > 1 else "scale is"
            yield rich("The equation takes ", listed(odd), f", but the {scales} used as marked.")

    def extra_marks(self) -> Iterator[Text]:
        """Explains the columns of synchronous speeds and the diamonds for standard sizes."""
        for scale in self.diagram.scales.values():
            sign = symbol(scale.variable.quantity)
            if scale.speed_columns:
                poles = " (and poles)" if scale.marks.detail.poles else ""
                yield f"The Hz columns give synchronous speeds{poles}:"
                yield rich("go level between them and ", sign, ", not along the line.")
            rule, sizes = scale.variable.standard, standard_sizes(scale)
            if rule and sizes:
                quantity = scale.variable.quantity
                *most, last = (quantity.shown(size, "si") for size in sizes)
                sizes_text = listed(
                    [*map(trimmed, most), f"{trimmed(last)}{NO_BREAK}{quantity.si.symbol}"]
                )
                yield rich(
                    "Diamonds mark the standard sizes: ", sizes_text, f", after {rule.citation}."
                )

    def _solution(self, reading: Reading) -> Iterator[Text]:
        """States a reading's inputs and answers, and the ±1σ range of a single answer."""
        given, found = (
            listed(self.stated(variable, reading[variable]) for variable in variables)
            for variables in (self.problem.inputs, self.problem.answers)
        )
        yield rich(given, " give " if len(self.problem.inputs) > 1 else " gives ", found, ".")
        if len(self.problem.answers) == len(self.scatters) == 1:
            ((answer, scatter),) = self.scatters.items()
            system, quantity = self.options.units, answer.quantity
            low, high = scatter.about(reading[answer])
            low_text = rounded(quantity.shown(low, system))
            yield f"±1σ spans {low_text} to {unbroken(quantity.format(high, system))}."

    def site_notes(self) -> Iterator[Text]:
        """Gives the readings of the marked site, and says which of them are beyond the data."""
        if not self.site:
            return
        yield from self.site_readings(self.site)
        beyond = [
            v for v, value in self.site.items() if v.data and not ranges.contains(v.data, value)
        ]
        if beyond:
            yield rich("This is extrapolation in ", listed(map(self.name, beyond)), ".")

    def site_readings(self, site: Reading) -> Iterator[Text]:
        return self._solution(site)

    def _example(self) -> Iterator[Text]:
        yield from self._solution(self.example)
        yield "A photocopy that reads otherwise is warped."

    def stated(self, variable: Variable, value: float) -> Rich:
        """A value in both systems of units, such as "H = 4.5 m (14.8 ft)"."""
        amounts = (amount(variable, value, system) for system in self._systems)
        return rich(self.name(variable), unbroken(" = "), in_both(amounts))

    def sources(self) -> Iterator[Text]:
        """Cites each relation with its statistics. A repeated source or statistic is given once."""
        relations = [answer.relation for answer in self.problem.answers]
        facts = [list(statistics(relation)) for relation in relations]
        shared = []
        if len(facts) > 1:
            shared = [fact for fact in facts[0] if all(fact in other for other in facts)]
        last_source, entries = None, []
        for relation, own in zip(relations, facts, strict=True):
            citation = relation.place if relation.source == last_source else relation.citation
            last_source = relation.source
            parts: list[Text] = [citation.replace(". ", f".{NO_BREAK}")] if citation else []
            parts += [fact for fact in own if fact not in shared]
            if parts:
                entries.append(joined(", ", parts))
        if shared:
            entries.append(rich("each ", joined(", ", shared)))
        if entries:
            yield rich(joined("; ", entries), ".")

    def assumed(self) -> Iterator[Text]:
        """States each value that is kept constant."""
        for name, value in self.problem.fixed.items():
            quantity = self.problem.catalogue.quantity(name)
            write = quantity.format_given if name in self.problem.entry.fixed else quantity.format
            both = in_both(write(value, system) for system in self._systems)
            yield rich(f"{quantity.name} ", symbol(quantity), f" is taken as {both}.")

    def scatter(self) -> Iterator[Text]:
        """Gives the ±1σ of each answer and how to use its gauge, or says why there is none."""
        answers = self.problem.answers
        if self.scatters:
            sizes = [self._scatter_size(a, first=n == 0) for n, a in enumerate(self.scatters)]
            yield rich("±1σ is ", joined("; ", sizes), ".")
            yield self._gauge_use()
        unknown = [answer for answer in answers if answer not in self.scatters]
        if not unknown:
            return
        if self.options.band == "none":
            yield "Not drawn."
        elif all(answer.relation.nature == "definition" for answer in unknown):
            yield "None: the equation is not a fit to data."
        else:
            which = rich(" for ", listed(map(self.name, unknown))) if self.scatters else ""
            yield rich("None is known", which, ", so there is no ±1σ gauge.")

    def _scatter_size(self, answer: Answer, first: bool) -> Rich:
        """One answer's ±1σ, and the share of built units within it, in full for the `first`."""
        scatter = self.scatters[answer]
        size = unbroken(scatter.written(answer, self.options.units))
        if not scatter.factor:
            size += " as published"
        whose = rich(" for ", self.name(answer)) if len(self.problem.answers) > 1 else ""
        coverage = ""
        if scatter.share is not None and scatter.count:
            share = unbroken(f"{scatter.share * 100:.0f} %") + f" of {scatter.count:,}"
            noun = cases([answer.relation])
            # A source may have fitted more units than it lists, or fewer.
            if answer.relation.count not in (None, scatter.count):
                noun += " listed"
            coverage = f", which holds {share} {noun}" if first else f" ({share})"
        return rich(size, whose, coverage)

    def _gauge_use(self) -> str:
        if not self.gauges:
            return "There is no room for a gauge of that length."
        scales = {self.diagram.scale_of(answer): s for answer, s in self.gauges.items()}
        if all(s.factor and scale and scale.logarithmic for scale, s in scales.items()):
            return "Carry the gauge along its scale to any answer."
        return "The gauge is true only where it stands."

    def _range(self) -> Iterator[Text]:
        """Gives the ranges that the relations rest on, and says what the page leaves out."""
        answers = self.problem.answers
        inputs = self.problem.inputs
        # With one input, an answer's range would only repeat the range of that input.
        known = (*inputs, *(answers if len(inputs) > 1 else ()))
        if spans := [self._span(self.name(v), v.quantity, v.data) for v in known if v.data]:
            counted = any(answer.relation.data or answer.relation.count for answer in answers)
            yield rich("The data cover " if counted else "It holds for ", listed(spans), ".")
        unknown: list[Variable] = [v for v in inputs if not v.data]
        if len(inputs) == 1 and not unknown:
            unknown = [answer for answer in answers if not answer.data]
        if unknown and any(answer.relation.nature == "regression" for answer in answers):
            yield rich("No range is published for ", listed(map(self.name, unknown)), ".")
        yield from self.extrapolation()
        yield from left_out(self.problem, self.diagram, self.name, self.options.units)

    def extrapolation(self) -> Iterator[Text]:
        if any(map(extrapolated, self.diagram.scales.values())):
            yield "Dashed parts of a scale are extrapolation."

    def _span(self, name: Text, quantity: Quantity, span: ranges.Span) -> Rich:
        both = in_both(ranges.written(quantity, span, system) for system in self._systems)
        return rich(name, NO_BREAK, both)

    def accuracy(self) -> Iterator[Text]:
        """Gives the error of any fitted scales, and what a slip of the straightedge costs."""
        yield from fit_error(self.problem, self.diagram, self.name, self.options.units)
        yield from slip_error(self.diagram, self.example, self.name, self.options.units)

    def _other_limits(self) -> Iterator[Text]:
        """Gives the limits that a relation sets on quantities that have no scale."""
        for answer in self.problem.answers:
            drawn = [variable.quantity.id for variable in (*self.problem.inputs, answer)]
            for name, span in answer.relation.limits.items():
                if name not in drawn:
                    quantity = self.problem.catalogue.quantity(name)
                    limit = self._span(symbol(quantity), quantity, span)
                    yield rich(
                        self.name(answer), f" holds for {quantity.name.lower()} ", limit, "."
                    )

    def limits(self) -> Iterator[Text]:
        """The file's own notes, then those of its relations, and then the general limits."""
        quantities: Mapping[str, Quantity] = self.problem.catalogue.quantities
        relations = [answer.relation for answer in self.problem.answers]
        for note in self.problem.entry.notes:
            yield with_symbols(glued(note), quantities)
        for note in dict.fromkeys(relation.note for relation in relations if relation.note):
            owners = [a for a in self.problem.answers if a.relation.note == note]
            lead = (
                rich(listed(map(self.name, owners)), ": ") if len(owners) < len(relations) else ""
            )
            yield rich(lead, glued(note))
        yield from self._other_limits()
        yield from self.only_feasibility()

    def only_feasibility(self) -> Iterator[Text]:
        """Warns against use in final design, if a relation is an estimate for turbines."""
        relations = (answer.relation for answer in self.problem.answers)
        if any(relation.nature != "definition" and relation.types for relation in relations):
            yield "For feasibility studies, not for final design."
