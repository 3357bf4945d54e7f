"""Charts read from their PDF alone, against the CSV files and equations typed in here."""

import csv
import ctypes
import re

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw
import pytest
from support.charts import chart_from
from support.printed_page import MM, read_page
from support.scenes import scene_of

from nomogen.drawing.export import pdf
from nomogen.relations.catalogue import DATA

FOOT, HORSEPOWER = 0.3048, 0.745699872
PRINCIPAL_COLOUR = (0x17, 0x45, 0x7A)
SMOOTH_PIPE = """
[quantities]
f = { name = "Friction factor" }
re = { name = "Reynolds number", symbol = "Re" }
[[relations]]
id = "prandtl"
equation = "1/sqrt(f) = 2 * log10(re * sqrt(f)) - 0.8"
limits = { re = [4e3, 1e7] }
"""


class Page:
    def __init__(self, name, panel=0, **options):
        self.pdf = pdf(scene_of(name, **options))
        self.strokes, self.words = read_page(self.pdf)
        closed = [s.points for s in self.strokes if s.black and abs(s.weight - 0.7) < 0.01]
        self.low, self.high = closed[panel].min(axis=0), closed[panel].max(axis=0)
        # Its own lines and ticks start within the frame; those of other panels do not.
        self.strokes = [
            s
            for s in self.strokes
            if (s.points[0] > self.low - 0.01).all() and (s.points[0] < self.high + 0.01).all()
        ]

    def scale(self, side):
        """From mm to value, fitted to the ticks on one side and the numbers printed by them."""
        along = int(side in ("left", "right"))
        edge, outward = (self.low, -1) if side in ("left", "bottom") else (self.high, 1)
        edge = edge[1 - along]
        ticks = np.array(
            [
                s.points[0, along]
                for s in self.strokes
                if abs(s.points[0, 1 - along] - edge) < 0.01
                and 1 < np.ptp(s.points[:, 1 - along]) < 1.5
            ]
        )
        numbers = [
            (word.centre[along], float(word.text.replace(",", "")))
            for word in self.words
            if re.fullmatch(r"[\d.,]+", word.text)
            and 2 < outward * (word.centre[1 - along] - edge) < (7 if along else 4)
            and np.abs(ticks - word.centre[along]).min() < 0.5
        ]
        assert len(numbers) == len(ticks) >= 3
        places = [ticks[np.abs(ticks - place).argmin()] for place, _ in numbers]
        logs = np.log([value for _, value in numbers])
        line = np.polyfit(places, logs, 1)
        assert np.polyval(line, places) == pytest.approx(logs, abs=1e-4)
        return lambda mm: np.exp(np.polyval(line, mm))

    def read(self, points, sides=("bottom", "left")):
        return np.column_stack([self.scale(s)(points[:, n]) for n, s in enumerate(sides)])

    def long_lines(self, weight):
        return [
            s
            for s in self.strokes
            if abs(s.weight - weight) < 0.01 and s.length > 40 and not s.black
        ]

    def dots(self):
        """The centres of the principal curve's markers, which are round."""
        document = pdfium.PdfDocument(self.pdf)
        centres = []
        for item in document[0].get_objects(max_depth=1):
            left, bottom, right, top = np.array(item.get_bounds()) * MM
            colour = [ctypes.c_uint() for _ in "rgba"]
            raw.FPDFPageObj_GetFillColor(item, *colour)
            small = 1.2 < right - left < 2.2 and abs((right - left) - (top - bottom)) < 0.01
            principal = tuple(channel.value for channel in colour[:3]) == PRINCIPAL_COLOUR
            if small and principal and item.type != raw.FPDF_PAGEOBJ_TEXT:
                centres.append(((left + right) / 2, (bottom + top) / 2))
        document.close()
        centres = np.array(centres)
        return centres[((centres > self.low) & (centres < self.high)).all(axis=1)]


def modern_bulbs():
    with (DATA / "built" / "bulb.csv").open(encoding="utf-8", newline="") as file:
        rows = [r for r in csv.DictReader(file) if r["year"] >= "1966"]
    rows = [r for r in rows if r["head"] and r["power"] and r["diameter"]]
    return np.array([(float(r["power"]) / float(r["head"]), float(r["diameter"])) for r in rows])


@pytest.fixture(scope="module")
def bulb():
    return Page("bulb-diameter-power-curve")


def test_every_unit_is_printed_where_its_row_puts_it(bulb):
    read, units = bulb.read(bulb.dots()), modern_bulbs()
    assert len(read) == len(units) + 1  # and the legend's sample
    errors = np.abs(np.log(read[:, np.newaxis] / units)).max(axis=2).min(axis=0)
    assert errors.max() < 0.002


def test_the_line_is_the_equation_and_stops_where_the_data_do(bulb):
    (line,) = bulb.long_lines(1.3)
    ratio, diameter = bulb.read(line.points).T
    assert not line.dashes
    assert diameter == pytest.approx(0.1826 * ratio**0.4462, rel=0.001)
    assert ratio == pytest.approx(np.percentile(modern_bulbs()[:, 0], [0, 100]), rel=0.001)


def test_the_printed_band_holds_the_share_that_the_legend_states(bulb):
    lower, upper = (np.log(bulb.read(edge.points)) for edge in bulb.long_lines(0.3))
    x, y = np.log(modern_bulbs()).T
    held = np.mean((np.interp(x, *lower.T) <= y) & (y <= np.interp(x, *upper.T)))
    factor = np.exp(np.mean(upper[:, 1] - lower[:, 1]) / 2)
    assert (round(factor, 2), round(100 * held)) == (1.08, 72)
    assert any("1.08, holds 72 % of 138" in word.text for word in bulb.words)


@pytest.mark.parametrize(("units", "sides"), [("si", ("top", "right")), ("us", ("bottom", "left"))])
def test_the_us_scales_read_true_whichever_system_leads(units, sides):
    page = Page("bulb-speed-diameter-curve", units=units, paper="a4")
    page_in_feet = Page("tubular-diameter-power-curve", units=units, width=160)
    (line,) = page_in_feet.long_lines(1.3)
    ratio, feet = page_in_feet.read(line.points, sides).T
    assert feet * FOOT == pytest.approx(0.1433 * (ratio * HORSEPOWER / FOOT) ** 0.5115, rel=0.001)
    (line,) = page.long_lines(1.3)
    ratio, speed = page.read(line.points, (sides[0], "left")).T
    assert speed == pytest.approx(169.119 * (ratio / FOOT**0.5) ** 0.9260, rel=0.001)


SIGMAS = {
    "Reclamation": lambda ns: (ns / 0.73549875**0.5) ** 1.64 / 50327,
    "Francis": lambda ns: 7.54e-5 * ns**1.41,
    "Kaplan": lambda ns: 6.40e-5 * ns**1.46,
    "Bulb": lambda ns: 7.625e-5 * ns**1.485,
    "Tubular": lambda ns: 3.987e-5 * ns**1.579,
}


@pytest.mark.parametrize(
    ("panel", "names"),
    list(enumerate([["Reclamation", "Francis"], ["Reclamation", "Kaplan"], ["Bulb"], ["Tubular"]])),
)
def test_all_sigma_lines_are_printed_on_the_kilowatt_basis(panel, names):
    page = Page("sigma-specific-speed", panel)
    lines = [page.read(line.points) for line in page.long_lines(0.5) + page.long_lines(1.3)]
    dimensionless = 2 * np.pi / 60 / 9.81**1.25  # Ω √(P/ρ) / (gH)^(5/4), P in kW and ρ in t/m³
    published = [
        *(lambda ns, s=s: (ns * dimensionless / s) ** (4 / 3) / 0.9 ** (2 / 3) for s in (2, 3, 4)),
        *map(SIGMAS.get, names),
    ]
    for line, sigma in zip(lines, published, strict=True):
        assert line[:, 1] == pytest.approx(sigma(line[:, 0]), rel=0.002)
    assert sum("as quoted in secondary sources" in word.text for word in page.words) == 3


def test_an_implicit_equation_is_printed_where_it_holds(tmp_path):
    path = chart_from(tmp_path, SMOOTH_PIPE).path
    page = Page(path)
    (line,) = page.long_lines(1.3)
    reynolds, friction = page.read(line.points).T
    assert reynolds[[0, -1]] == pytest.approx([4e3, 1e7], rel=0.001)
    assert friction**-0.5 == pytest.approx(2 * np.log10(reynolds * friction**0.5) - 0.8, rel=2e-4)
