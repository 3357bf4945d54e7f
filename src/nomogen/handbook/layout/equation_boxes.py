"""The pieces of a displayed equation: text, fractions, radicals, indices and tall brackets."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from reportlab.lib.units import mm

from nomogen.drawing.type.text import INDEX_SCALE, Text, set_line
from nomogen.handbook.layout.press import Paint, Press

# In ems.
_AXIS = 0.25  # of the fraction bar, level with a minus sign
_RULE = 0.05
_CLEARANCE = 0.16
_ITALIC_OVERHANG = 0.08
_LINE_TOP, _LINE_DEPTH = 0.68, 0.05
_BETWEEN_LINES = 0.5
_PLAIN_BRACKETS_UP_TO = 1.25


@dataclass(frozen=True)
class MathBox:
    """`paint` takes the left edge and the baseline."""

    width: float
    height: float
    depth: float
    paint: Paint


@dataclass(frozen=True)
class Boxes:
    """Makes boxes for type of one `size`."""

    size: float

    def text(self, text: Text, scale: float = 1.0) -> MathBox:
        size = self.size * scale
        line = set_line(text, size)
        return MathBox(
            line.width * mm,
            max(line.top * mm, _LINE_TOP * size),
            max(-line.bottom * mm, _LINE_DEPTH * size),
            lambda press, x, y: press.write(text, size, x, y),
        )

    def space(self, ems: float) -> MathBox:
        return MathBox(ems * self.size, 0, 0, lambda press, x, y: None)

    def power(self, base: MathBox, exponent: Text) -> MathBox:
        small = self.text(exponent, INDEX_SCALE)
        rise = max(0.4 * self.size, base.height - 0.75 * small.height)
        return row(base, self.space(_ITALIC_OVERHANG), _lifted(small, rise))

    def fraction(self, top: MathBox, bottom: MathBox) -> MathBox:
        axis, gap = _AXIS * self.size, _CLEARANCE * self.size
        width = max(top.width, bottom.width) + 2 * gap
        up = axis + gap + max(top.depth, 0.15 * self.size)
        down = bottom.height + 1.3 * gap - axis

        def paint(press: Press, x: float, y: float) -> None:
            top.paint(press, x + (width - top.width) / 2, y + up)
            press.rule(x, x + width, y + axis, _RULE * self.size)
            bottom.paint(press, x + (width - bottom.width) / 2, y - down)

        return MathBox(width, up + top.height, down + bottom.depth, paint)

    def radical(self, base: MathBox) -> MathBox:
        em = self.size
        top, bottom = base.height + _CLEARANCE * em, -base.depth - 0.05 * em
        sign, elbow = 0.68 * em, bottom + min(0.5 * (top - bottom), 0.6 * em)
        width = sign + base.width + 2 * _ITALIC_OVERHANG * em
        hook, foot = (0.16 * em, elbow), (0.34 * em, bottom)
        outline = ((0.04 * em, elbow - 0.08 * em), hook, foot, (0.6 * em, top), (width, top))

        def paint(press: Press, x: float, y: float) -> None:
            press.canvas.saveState()
            press.canvas.setLineJoin(1)
            for points, weight in (
                (outline, _RULE),
                ((hook, (0.33 * em, foot[1] + 0.06 * em)), 0.08),
            ):
                path = press.canvas.beginPath()
                path.moveTo(x + points[0][0], y + points[0][1])
                for across, up in points[1:]:
                    path.lineTo(x + across, y + up)
                press.canvas.setLineWidth(weight * em)
                press.canvas.drawPath(path)
            press.canvas.restoreState()
            base.paint(press, x + sign, y)

        return MathBox(width, top, -bottom, paint)

    def brackets(self, inner: MathBox) -> tuple[MathBox, MathBox]:
        if inner.height + inner.depth <= _PLAIN_BRACKETS_UP_TO * self.size:
            return self.text("("), self.text(")")
        return self._crescent(inner, 1), self._crescent(inner, -1)

    def bars(self, inner: MathBox) -> tuple[MathBox, MathBox]:
        """Those of an absolute value."""
        em = self.size
        top, bottom, width = inner.height + 0.05 * em, -inner.depth - 0.12 * em, 0.3 * em

        def paint(press: Press, x: float, y: float) -> None:
            press.canvas.setLineWidth(_RULE * em)
            press.canvas.line(x + width / 2, y + bottom, x + width / 2, y + top)

        bar = MathBox(width, top, -bottom, paint)
        return bar, bar

    def _crescent(self, inner: MathBox, facing: int) -> MathBox:
        """A bracket as tall as `inner`, opening to the right (1) or to the left (-1)."""
        em = self.size
        top, bottom = inner.height + 0.12 * em, -inner.depth - 0.12 * em
        width, shoulder = 0.56 * em, 0.25 * (top - bottom)

        def paint(press: Press, x: float, y: float) -> None:
            tip = x + width / 2 + facing * 0.2 * em
            outer, hollow = tip - facing * 0.52 * em, tip - facing * 0.42 * em
            high, low = y + top - shoulder, y + bottom + shoulder
            path = press.canvas.beginPath()
            path.moveTo(tip, y + top)
            path.curveTo(outer, high, outer, low, tip, y + bottom)
            path.curveTo(hollow, low, hollow, high, tip, y + top)
            press.canvas.setLineWidth(0.25)
            press.canvas.drawPath(path, fill=1)

        return MathBox(width, top, -bottom, paint)

    def stacked(self, lines: Sequence[MathBox]) -> MathBox:
        """On the baseline of the last line, beside which an equation's number stands."""
        *above, stack = lines
        for line in reversed(above):
            raised = _lifted(line, stack.height + _BETWEEN_LINES * self.size + line.depth)
            both = row(replace(raised, width=0), stack)
            stack = replace(both, width=max(line.width, stack.width))
        return stack


def row(*boxes: MathBox) -> MathBox:
    def paint(press: Press, x: float, y: float) -> None:
        for box in boxes:
            box.paint(press, x, y)
            x += box.width

    width = sum(box.width for box in boxes)
    return MathBox(width, max(box.height for box in boxes), max(box.depth for box in boxes), paint)


def _lifted(box: MathBox, rise: float) -> MathBox:
    return MathBox(
        box.width, box.height + rise, box.depth - rise, lambda p, x, y: box.paint(p, x, y + rise)
    )
