"""The pieces of a displayed equation: text, fractions, square roots, exponents and brackets.

Each is a box on a baseline, and larger boxes are built from smaller ones.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from reportlab.lib.units import mm

from nomogen.drawing.type.text import INDEX_SCALE, Text, set_line
from nomogen.handbook.layout.press import Paint, Press

# Lengths are in ems, so that an equation keeps its shape at any size.
_RULE = 0.05  # the thickness of bars
_CLEARANCE = 0.16  # between a bar and the text above or below it
_ITALIC_OVERHANG = 0.08  # room after an italic letter, which leans to the right
_LINE_TOP, _LINE_DEPTH = 0.68, 0.05  # the least for text, so that short letters align with tall
_BETWEEN_LINES = 0.5  # of an equation that is too long for one
_OVERSHOOT, _SMALL_OVERSHOOT = 0.12, 0.05  # of a bracket, bar or root beyond what it holds

_LEAST_EXPONENT_RISE = 0.4  # above the baseline
_EXPONENT_OVERLAP = 0.75  # the share of an exponent's height that is below the top of a tall base

_AXIS = 0.25  # the height of a fraction's bar, level with a minus sign
_LEAST_NUMERATOR_DEPTH = 0.15  # so that a numerator sits no lower for having no descenders
_DENOMINATOR_CLEARANCE = 1.3  # times the usual clearance, to match that room above the bar

# The sign of a square root runs from its tail up to a hook, down to a foot and up to the bar.
_TAIL_X, _HOOK_X, _FOOT_X, _BAR_X = 0.04, 0.16, 0.34, 0.6  # from its left edge
_TAIL_DROP = 0.08  # below the hook
_HIGHEST_HOOK = 0.6  # above the foot; a short sign has its hook half way up
_SIGN_WIDTH = 0.68  # up to the start of the text
_DOWNSTROKE = 0.08  # the thickness from the hook to the foot, which is heavier as in type
_DOWNSTROKE_END = 0.33, 0.06  # its x, and its height above the foot, which keeps the foot sharp

_PLAIN_BRACKETS_UP_TO = 1.25  # taller contents have drawn brackets in place of the font's
_ABSOLUTE_BAR_WIDTH = 0.3  # with the space on both sides

# A drawn bracket is the area between two Bézier curves that share their tips.
_BRACKET_WIDTH = 0.56  # with the space on both sides
_TIP_OFFSET = 0.2  # from the middle of that width
_OUTER_BULGE, _INNER_BULGE = 0.52, 0.42  # of each curve's control points from the tips
_SHOULDER = 0.25  # the share of the height from a tip to its control point
_BRACKET_OUTLINE = 0.25  # points, so that the tips do not vanish

_ROUND_JOIN = 1  # PDF's code for that style of corner


@dataclass(frozen=True)
class MathBox:
    """A piece of an equation, which reaches `height` above its baseline and `depth` below it.

    `paint` takes the left edge and the baseline.
    """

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
        rise = max(_LEAST_EXPONENT_RISE * self.size, base.height - _EXPONENT_OVERLAP * small.height)
        return row(base, self.space(_ITALIC_OVERHANG), _lifted(small, rise))

    def fraction(self, top: MathBox, bottom: MathBox) -> MathBox:
        """Centre `top` above a bar and `bottom` below it."""
        axis, gap = _AXIS * self.size, _CLEARANCE * self.size
        width = max(top.width, bottom.width) + 2 * gap
        up = axis + gap + max(top.depth, _LEAST_NUMERATOR_DEPTH * self.size)
        down = bottom.height + _DENOMINATOR_CLEARANCE * gap - axis

        def paint(press: Press, x: float, y: float) -> None:
            top.paint(press, x + (width - top.width) / 2, y + up)
            press.rule(x, x + width, y + axis, _RULE * self.size)
            bottom.paint(press, x + (width - bottom.width) / 2, y - down)

        return MathBox(width, up + top.height, down + bottom.depth, paint)

    def radical(self, base: MathBox) -> MathBox:
        """Put `base` under the sign of a square root, drawn as tall as it needs."""
        em = self.size
        top, bottom = base.height + _CLEARANCE * em, -base.depth - _SMALL_OVERSHOOT * em
        sign_width = _SIGN_WIDTH * em
        width = sign_width + base.width + 2 * _ITALIC_OVERHANG * em
        hook_y = bottom + min((top - bottom) / 2, _HIGHEST_HOOK * em)
        tail = (_TAIL_X * em, hook_y - _TAIL_DROP * em)
        hook, foot = (_HOOK_X * em, hook_y), (_FOOT_X * em, bottom)
        outline = [tail, hook, foot, (_BAR_X * em, top), (width, top)]
        end_x, end_rise = _DOWNSTROKE_END
        downstroke = [hook, (end_x * em, bottom + end_rise * em)]

        def paint(press: Press, x: float, y: float) -> None:
            press.canvas.saveState()
            press.canvas.setLineJoin(_ROUND_JOIN)
            _stroke(press, [(x + across, y + up) for across, up in outline], _RULE * em)
            _stroke(press, [(x + across, y + up) for across, up in downstroke], _DOWNSTROKE * em)
            press.canvas.restoreState()
            base.paint(press, x + sign_width, y)

        return MathBox(width, top, -bottom, paint)

    def brackets(self, inner: MathBox) -> tuple[MathBox, MathBox]:
        """Return an opening and a closing bracket that are tall enough for `inner`."""
        if inner.height + inner.depth <= _PLAIN_BRACKETS_UP_TO * self.size:
            return self.text("("), self.text(")")
        return self._tall_bracket(inner, 1), self._tall_bracket(inner, -1)

    def bars(self, inner: MathBox) -> tuple[MathBox, MathBox]:
        """Return the two bars for the absolute value of `inner`."""
        em = self.size
        top, bottom = inner.height + _SMALL_OVERSHOOT * em, -inner.depth - _OVERSHOOT * em
        width = _ABSOLUTE_BAR_WIDTH * em

        def paint(press: Press, x: float, y: float) -> None:
            press.canvas.setLineWidth(_RULE * em)
            press.canvas.line(x + width / 2, y + bottom, x + width / 2, y + top)

        bar = MathBox(width, top, -bottom, paint)
        return bar, bar

    def _tall_bracket(self, inner: MathBox, facing: int) -> MathBox:
        """Draw a bracket as tall as `inner`, opening to the right (1) or to the left (-1)."""
        em = self.size
        top, bottom = inner.height + _OVERSHOOT * em, -inner.depth - _OVERSHOOT * em
        width, shoulder = _BRACKET_WIDTH * em, _SHOULDER * (top - bottom)

        def paint(press: Press, x: float, y: float) -> None:
            tip = x + width / 2 + facing * _TIP_OFFSET * em
            outer, hollow = tip - facing * _OUTER_BULGE * em, tip - facing * _INNER_BULGE * em
            high, low = y + top - shoulder, y + bottom + shoulder
            path = press.canvas.beginPath()
            path.moveTo(tip, y + top)
            path.curveTo(outer, high, outer, low, tip, y + bottom)
            path.curveTo(hollow, low, hollow, high, tip, y + top)
            press.canvas.setLineWidth(_BRACKET_OUTLINE)
            press.canvas.drawPath(path, fill=1)

        return MathBox(width, top, -bottom, paint)

    def stacked(self, lines: Sequence[MathBox]) -> MathBox:
        """Put lines one above another, aligned at the left.

        The result has the baseline of the last line, beside which the equation's number stands.
        """
        *above, stack = lines
        for line in reversed(above):
            raised = _lifted(line, stack.height + _BETWEEN_LINES * self.size + line.depth)
            both = row(replace(raised, width=0), stack)  # with no width, both start at one x
            stack = replace(both, width=max(line.width, stack.width))
        return stack


def row(*boxes: MathBox) -> MathBox:
    """Put boxes side by side on one baseline."""

    def paint(press: Press, x: float, y: float) -> None:
        for box in boxes:
            box.paint(press, x, y)
            x += box.width

    width = sum(box.width for box in boxes)
    return MathBox(width, max(box.height for box in boxes), max(box.depth for box in boxes), paint)


def _stroke(press: Press, points: Sequence[tuple[float, float]], weight: float) -> None:
    path = press.canvas.beginPath()
    path.moveTo(*points[0])
    for point in points[1:]:
        path.lineTo(*point)
    press.canvas.setLineWidth(weight)
    press.canvas.drawPath(path)


def _lifted(box: MathBox, rise: float) -> MathBox:
    return MathBox(
        box.width, box.height + rise, box.depth - rise, lambda p, x, y: box.paint(p, x, y + rise)
    )
