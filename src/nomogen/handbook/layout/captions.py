"""Captions, in the form "FIGURE 12.—Title." with small capitals and an italic title."""

from reportlab.lib.units import mm

from nomogen.drawing.type.text import Rich, Text, italic, wrap
from nomogen.handbook.inline import full_stop
from nomogen.handbook.layout.press import Paint, Press, length, small_capitals_length
from nomogen.handbook.layout.strip import Strip
from nomogen.handbook.layout.styles import CAPTION_SIZE

CAPTION_LEADING = 10.8  # a fifth more than the size
_BASELINE = 0.8  # ems below the top of a line, which clears the tallest letters


def caption_strips(label: str, title: Text, measure: float, ending: str = "") -> list[Strip]:
    """Set a caption, centred in `measure`, with any further lines indented as far as the title.

    `ending`, such as "Continued", follows the title in upright type.
    """
    lead = f"{label}.—"
    hang = small_capitals_length(lead, CAPTION_SIZE)
    words = italic(full_stop(title))
    if ending:
        words += full_stop(f" {ending}")
    lines = wrap(words, CAPTION_SIZE, (measure - hang) / mm)
    margin = (measure - hang - max(length(line, CAPTION_SIZE) for line in lines)) / 2

    def painter(line: Rich, first: bool) -> Paint:
        def paint(press: Press, left: float, top: float) -> None:
            baseline = top - _BASELINE * CAPTION_SIZE
            if first:
                press.small_capitals(lead, CAPTION_SIZE, left + margin, baseline, "left")
            press.write(line, CAPTION_SIZE, left + margin + hang, baseline)

        return paint

    return [
        Strip(CAPTION_LEADING, painter(line, n == 0), tied=n > 0) for n, line in enumerate(lines)
    ]
