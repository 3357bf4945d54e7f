"""The words under a design sheet.

To add a sentence, yield it from the method of its paragraph. General advice goes in `limits`.
To add a paragraph, write a method and list it in `sections`. A method that is listed there but not
written here is inherited from `SharedLineNotes`: override it and call `super()`, as `limits` does.

In `with_symbols`, a quantity's id in braces prints as its symbol. The notes take their room from
the scales, so keep them short. Afterwards run the tests in tests/design_sheet, and `make pictures`,
since the README shows a design sheet.
"""

from collections.abc import Iterator, Mapping

from nomogen.design_sheet.spec import route_of
from nomogen.drawing.type.notation import symbol
from nomogen.drawing.type.phrases import listed, unbroken
from nomogen.drawing.type.text import Text, raised, rich
from nomogen.hydro.design_route import ATMOSPHERE, HEAD_FACTOR, USUAL_SPEED
from nomogen.hydro.rules import rule
from nomogen.hydro.sizing.jets import direct_drive_fading
from nomogen.hydro.sizing.methods import type_entry
from nomogen.hydro.sizing.micro import DIRECT_DRIVE
from nomogen.nomograph.lettering import SharedLineNotes
from nomogen.nomograph.variables import Answer, Reading
from nomogen.relations.numbers import MINUS, trimmed

GALLERY_REMARK = "Set the power or the flow. Every reading is at the trial speed."

_SAMPLE_ALTITUDE = 1000  # m; the fall of air pressure is averaged from sea level up to here


class DesignSheetNotes(SharedLineNotes):
    """The notes of a nomograph with shared lines, and what a designer must know besides."""

    def sections(self) -> dict[str, Iterator[Text]]:
        """The sentences of each paragraph by its heading, in the order of printing."""
        return {
            "Caution.": self.cautions(),
            "Use.": self.use(),
            "Jets.": self.jets(),
            self.site_heading: self.site_notes(),
            "Assumed.": self.assumed(),
            "Scatter.": self.scatter(),
            "Limits and notes.": self.limits(),
            "Source.": self.sources(),
            "Accuracy.": self.accuracy(),
        }

    def use(self) -> Iterator[Text]:
        """How to read the sheet, and what changes at another speed."""
        yield from self.instructions()
        yield from self._setting_formula()
        yield from self.extra_marks()
        yield "Every reading is at the trial speed, before it is made synchronous."
        turbine = type_entry(self._turbine)
        if self.answer_named("setting"):
            yield self.with_symbols("A faster speed needs a deeper setting.")
        if turbine.most_jets:
            yield self.with_symbols("At another speed, {diameter} varies as 1/{speed}.")
        if turbine.geared_below:
            slowest = unbroken(f"{rule(turbine.geared_below).value:g} rpm")
            yield self.with_symbols(
                f"Under {slowest} the runner is geared, and its speed is not rounded."
            )

    def jets(self) -> Iterator[Text]:
        """How to choose the number of jets of an impulse wheel, and how to correct for it."""
        most_jets = type_entry(self._turbine).most_jets
        if not most_jets:
            return
        yield "The readings are for one jet."
        if self.answer_named(HEAD_FACTOR):
            yield self.with_symbols(
                "Where {head} has a {head_factor}, multiply each {speed} by it and divide "
                "{diameter}."
            )
        yield self.with_symbols(
            "For {jets} jets, lay the straightedge again through {power}/{jets}. Take the fewest, "
            f"up to {trimmed(rule(most_jets).value)}, "
            f"for which {{speed}} then reaches {self._target_speed()}."
        )
        for relation in map(self.problem.catalogue.relation, self.problem.entry.then):
            exponent = raised(trimmed(relation.terms[0].powers.get("power", 0)))
            factor = self.with_symbols("({jets}/{head_factor})")
            yield rich(
                "Multiply that line’s ", symbol(relation.output), " by ", factor, exponent, "."
            )

    def site_readings(self, site: Reading) -> Iterator[Text]:
        """Points to the table, and corrects the speed and the diameter for a high head."""
        yield from super().site_readings(site)
        read = {variable.id: variable for variable in site}
        if read.keys() >= {HEAD_FACTOR, "speed", "diameter"}:
            speed, diameter, factor = read["speed"], read["diameter"], site[read[HEAD_FACTOR]]
            corrected = [
                self.stated(speed, site[speed] * factor),
                self.stated(diameter, site[diameter] / factor),
            ]
            yield rich(self.with_symbols("With {head_factor}, "), listed(corrected), ".")

    def assumed_values(self) -> Mapping[str, float]:
        """The values that the route assumes, such as the efficiency."""
        return route_of(self.problem.entry).assumed

    def limits(self) -> Iterator[Text]:
        """What the setting is measured to and how altitude lowers it, and then the usual limits."""
        if self.answer_named("setting"):
            air = self.problem.catalogue.relation(ATMOSPHERE)
            lost_head = float(air(altitude=0) - air(altitude=_SAMPLE_ALTITUDE))
            divisor = round(_SAMPLE_ALTITUDE / lost_head, -1)
            datum = type_entry(self._turbine).datum
            yield self.with_symbols(
                f"{{setting}} is the highest setting of the {datum} above "
                f"tailwater. Lower it by 1/{divisor:g} of the altitude."
            )
        yield from super().limits()

    def straightedge_points(self) -> tuple[Text, Text]:
        """The head, and the power. The flow will do for the power, if it has a scale."""
        power, head = super().straightedge_points()
        if flow := self.answer_named("flow"):
            return head, rich("either ", power, " or ", self.name(flow))
        return power, head

    def is_estimate(self, answer: Answer) -> bool:
        """Whether scatter is to be expected. The factor for a high head is a rule, and has none."""
        return super().is_estimate(answer) and answer.id != HEAD_FACTOR

    @property
    def _turbine(self) -> str:
        return self.problem.entry.design

    def _setting_formula(self) -> Iterator[Text]:
        """The formula for the setting, on a sheet that has no scale for it."""
        setting = self.answer_named("setting")
        if setting and not self.problem.has_scale(setting):
            pressure_head = setting.relation.terms[0].coefficient
            pressure = setting.quantity.format(pressure_head, self.options.units)
            formula = unbroken(f"{{setting}} = {pressure} {MINUS} {{sigma}} {{head}}.")
            yield rich("Then ", self.with_symbols(formula))

    def _target_speed(self) -> str:
        """The speed that a wheel should reach by having more jets, as text for `with_symbols`."""
        direct = unbroken(f"{min(rule(DIRECT_DRIVE).values):g} rpm")
        if not self.answer_named(USUAL_SPEED):
            return direct
        power, system = self.problem.catalogue.quantity("power"), self.options.units
        micro, faded = (unbroken(power.format(kw, system)) for kw in direct_drive_fading())
        return f"{{{USUAL_SPEED}}} as first read (under {micro}, {direct}; up to {faded}, between)"
