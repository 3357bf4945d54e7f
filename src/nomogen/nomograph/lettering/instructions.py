"""How to use a diagram, isopleth by isopleth."""

from collections.abc import Iterator
from dataclasses import dataclass

from nomogen.drawing.type.notation import NO_BREAK, symbol
from nomogen.drawing.type.phrases import listed, unbroken
from nomogen.drawing.type.text import Rich, Text, joined, rich
from nomogen.nomograph.forms import Isopleth, Line
from nomogen.nomograph.lettering.key import pivot_name
from nomogen.nomograph.lettering.solution import Solution
from nomogen.nomograph.variables import Variable

_READ = f"read{NO_BREAK}"


@dataclass(frozen=True)
class Instructions:
    """The steps for using a diagram, one for each isopleth. Iterating gives their texts.

    The `example` shows where a line must be extended.
    """

    example: Solution

    def __iter__(self) -> Iterator[Text]:
        isopleths = self.example.diagram.isopleths
        previous_results: tuple[Line, ...] = ()
        for number, isopleth in enumerate(isopleths, 1):
            step = f"({number}){NO_BREAK}" if len(isopleths) > 1 else ""
            just_marked = isopleth.start in previous_results
            words = self._straight if isopleth.through else self._horizontal
            yield rich(step, joined(" ", list(words(isopleth, just_marked))))
            previous_results = isopleth.results

    def _straight(self, isopleth: Isopleth, just_marked: bool) -> Iterator[Text]:
        """The phrases for a straightedge. `just_marked` says that the last step gave its start."""
        (start, through), results = isopleth.given, isopleth.results
        first = self._given(start, just_marked and bool(through.variable))
        if start.variable and start.variable is through.variable:
            yield rich("Lay a straightedge through the same ", first, " on both outer scales;")
        else:
            verb = "Join " if self.example.diagram.pivots else "Lay a straightedge through "
            yield rich(verb, first, " and ", self._given(through, False), ";")
        if beyond := [line for line in results if self._is_beyond(line, start, through)]:
            which = rich(" to ", listed(map(self._name, beyond))) if len(results) > 1 else ""
            yield rich("extend the line", which, ";" if which else " and")
        verb = _READ if results[0].variable else "mark "
        yield rich(verb, listed(dict.fromkeys(map(self._name, results))), ".")

    def _horizontal(self, isopleth: Isopleth, just_marked: bool) -> Iterator[Text]:
        """The phrases for a network, which is entered from its axis or from its side."""
        start, (result,) = isopleth.start, isopleth.results
        net = start if start in self.example.diagram.nets else result
        across, *family = map(self._symbol, net.variables)
        curve = rich("the curve", *(rich(" for ", sign) for sign in family))
        if net is start:
            yield rich("Go up from ", across, " to ", curve, ", then level, and")
            yield rich(_READ if result.variable else "mark ", self._name(result), ".")
        else:
            yield rich("Go level from ", self._given(start, just_marked), " to ", curve, ",")
            yield rich("then down, and ", _READ, across, ".")

    def _given(self, line: Line, just_marked: bool) -> Text:
        """What to call a point from which an isopleth is drawn."""
        if line.variable:
            return self._name(line)
        return "that mark" if just_marked else rich("the mark on ", self._name(line))

    def _name(self, line: Line) -> Text:
        """What to call a grid, a scale or a pivot line."""
        if len(line.variables) > 1:
            signs = listed(map(self._symbol, line.variables))
            return rich("the point where the curves for ", signs, " cross")
        if line.variable:
            return self._symbol(line.variable)
        pivots = self.example.diagram.pivot_lines
        name = pivot_name(pivots.index(line) + 1, len(pivots))
        return f"the {name}" if len(pivots) == 1 else name

    def _symbol(self, variable: Variable) -> Rich:
        """The variable's symbol, with its unit if another quantity has the same symbol."""
        quantity = variable.quantity
        others = (v.quantity for v in self.example.reading if v.quantity != quantity)
        shared = quantity.si.symbol and any(other.symbol == quantity.symbol for other in others)
        return rich(symbol(quantity), unbroken(f" in {quantity.si.symbol}") if shared else "")

    def _is_beyond(self, line: Line, *ends: Line) -> bool:
        """Whether the example crosses this line outside its two given points."""
        first, second = (self.example.crossings[end] - self.example.crossings[line] for end in ends)
        return bool(first @ second > 0)
