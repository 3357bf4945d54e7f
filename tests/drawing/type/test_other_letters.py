"""Letters that STIX lacks, judged by the ink and the text of the files."""

import threading
import unicodedata
import warnings
from io import BytesIO
from xml.etree import ElementTree

import numpy as np
import pikepdf
import pypdfium2 as pdfium
import pytest
from PIL import Image
from scipy import ndimage
from support.fonts import BLOCK_HEIGHT, BLOCK_WIDTH, HAN, block_font, collection, pdf_text

from nomogen.drawing import export
from nomogen.drawing.export.figure import as_figure
from nomogen.drawing.scene import Label, Scene
from nomogen.drawing.type.font_choice import typesetting
from nomogen.drawing.type.text import bold, italic, plain, rich, width, wrap
from nomogen.errors import NomogenError, NomogenWarning

pytestmark = pytest.mark.filterwarnings("error::nomogen.errors.NomogenWarning")

STYLES = [rich, italic, bold, lambda text: bold(italic(text))]
SIZE, EM = 72, 25.4  # points, and the same in mm
DPI = 300


def scene(text, size=SIZE):
    return Scene(100, 50, (Label(10, 15, text, size),))


def pdf_ink(text):
    page = pdfium.PdfDocument(export.pdf(scene(text), 0))[0]
    return np.asarray(page.render(scale=DPI / 72).to_pil().convert("L")) < 128


def png_ink(data):
    return np.asarray(Image.open(BytesIO(data)).convert("L")) < 128


def blots(ink):
    """Each as left, top, right and bottom, in ems from the top left corner; the highest first."""
    found = ndimage.find_objects(ndimage.label(ink)[0])
    return [np.array([x.start, y.start, x.stop, y.stop]) / DPI for y, x in found]


def said(font, *texts, names=()):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        with typesetting(font, names):
            for text in texts:
                for line in wrap(text, 9, 10):
                    width(line, 9)
    return [str(warning.message) for warning in caught]


@pytest.mark.parametrize("style", STYLES)
def test_european_and_african_alphabets_need_no_font(style):
    blocks = (0x100, 0x2B0), (0x1E00, 0x1EFC), (0x386, 0x3CF), (0x400, 0x482), (0x48A, 0x500)
    letters = [chr(n) for block in blocks for n in range(*block) if chr(n).isalpha()]
    rows = ["".join(letters[n : n + 40]) for n in range(0, len(letters), 40)]
    labels = tuple(Label(5, 195 - 6 * n, style(row), 9) for n, row in enumerate(rows))
    with typesetting(None):
        text = pdf_text(export.pdf(Scene(200, 200, labels)))
    assert text.replace(" ", "") == "".join(letters)


@pytest.mark.parametrize("name", ["Thủy điện Trị An", "Porțile de Fier", "Ọ̀yọ́ Ɓaɗɗo Ɛ̃"])
def test_combining_marks_print_as_ready_made_letters_do(name):
    apart = unicodedata.normalize("NFD", name)
    assert export.png(scene(apart, 20)) == export.png(scene(name, 20))
    assert pdf_text(export.pdf(scene(apart, 20))) == name


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize(
    ("letter", "bare", "above", "below"),
    [("ệ", "e", 1, 1), ("ș", "s", 0, 1), ("Ỏ", "O", 1, 0), ("ỉ", "ı", 1, 0), ("ọ̀", "o", 1, 1)],
)
def test_accents_stand_clear_of_an_unchanged_letter(style, letter, bare, above, below):
    (body,), found = blots(pdf_ink(style(bare))), blots(pdf_ink(style(letter)))
    assert len(found) == above + 1 + below
    assert found.pop(above) == pytest.approx(body, abs=0.01)
    for left, _, right, _ in found:
        assert body[0] - 0.05 < (left + right) / 2 < body[2] + 0.05


@pytest.mark.parametrize("style", STYLES)
def test_the_dot_under_y_clears_its_tail(style):
    assert len(blots(pdf_ink(style("ỵ")))) == 2


@pytest.mark.parametrize(("borrowed", "own"), [("Ǝ", "E"), ("ғ", "г")])
def test_a_borrowed_letter_is_as_tall_as_its_neighbours(borrowed, own):
    (one,), (other,) = blots(pdf_ink(borrowed)), blots(pdf_ink(own))
    assert one[[1, 3]] == pytest.approx(other[[1, 3]], abs=0.015)


def test_two_accents_on_a_capital_stay_within_the_line():
    baseline = (50 - 15) / EM
    assert baseline - blots(pdf_ink(bold("ẴỄ")))[0][1] < 0.96


@pytest.mark.parametrize(("file", "units"), [("a.ttf", 2048), ("a.otf", 1000), ("a.otf", 250)])
def test_any_kind_of_font_prints_at_its_true_size(tmp_path, file, units):
    with typesetting(block_font(tmp_path / file, units=units)):
        inks = [pdf_ink("三𠮷"), png_ink(export.png(scene("三𠮷"), DPI))]
        figure, pdf = as_figure(scene("三𠮷")), export.pdf(scene("三𠮷"))
    figure.savefig(later := BytesIO(), format="png", dpi=DPI)
    for ink in (*inks, png_ink(later.getvalue())):
        first, second = blots(ink)
        assert first[2:] - first[:2] == pytest.approx([BLOCK_WIDTH, BLOCK_HEIGHT], abs=0.01)
        assert second - first == pytest.approx([1, 0, 1, 0], abs=0.01)
    assert pdf_text(pdf) == "三𠮷"
    with pikepdf.open(BytesIO(pdf)) as document:
        (font,) = document.pages[0].Resources.Font.values()
        assert font.DescendantFonts[0].FontDescriptor.FontFile2.Length1 < 1000


def test_a_font_of_a_collection_is_chosen_by_number(tmp_path):
    fonts = (block_font(tmp_path / f"{n}.ttf", advance=n) for n in (1, 0.5))
    path = collection(tmp_path / "both.ttc", *fonts)
    for name, ems in ((path, 1), (f"{path}#1", 0.5)):
        with typesetting(name):
            assert width("三", SIZE) == pytest.approx(ems * EM)
    with pytest.raises(NomogenError, match="The last is #1"), typesetting(f"{path}#2"):
        pass


def test_a_font_reaches_no_later_block_and_no_other_thread(tmp_path):
    def drawn():
        return export.svg(scene(wrap("三峡" * 4, SIZE, 80)[0]))

    before, beside = drawn(), []
    with typesetting(block_font(tmp_path / "font.ttf", advance=0.5)):
        narrow = drawn()
        thread = threading.Thread(target=lambda: beside.append(drawn()))
        thread.start()
        thread.join()
    with typesetting(block_font(tmp_path / "font.ttf", HAN + "字", advance=0.7)):
        wider = drawn()
    assert [narrow.count(b"<use"), wider.count(b"<use"), before.count(b"<use")] == [6, 4, 3]
    assert beside == [before] == [drawn()]


def test_a_font_changes_nothing_that_could_be_set_without_it(tmp_path):
    name = "Trị An Ɓa 5"
    with typesetting(block_font(tmp_path / "font.ttf", "".join(set(name)))):
        with_font = export.pdf(scene(name))
    assert with_font == export.pdf(scene(name))


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda path: path.unlink(), "cannot read the font"),
        (lambda path: path.write_bytes(b""), "not a TrueType or OpenType font"),
        (lambda path: path.write_text("head,power"), "not a TrueType or OpenType font"),
        (lambda path: path.write_bytes(path.read_bytes()[:-500]), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:20]), "damaged"),
        (lambda path: (path.unlink(), path.mkdir()), "not a font file"),
    ],
)
def test_a_bad_font_is_refused_at_once(tmp_path, spoil, message):
    spoil(path := block_font(tmp_path / "font.ttf"))
    with pytest.raises(NomogenError, match=rf"font\.ttf: .*{message}"), typesetting(path):
        pass


def test_a_glyph_of_absurd_size_is_damage(tmp_path):
    font = block_font(tmp_path / "font.ttf", advance=30)
    with pytest.raises(NomogenError, match="damaged"), typesetting(font):
        export.pdf(scene("三"))


@pytest.mark.parametrize("ems", np.arange(3.2, 9))
def test_chinese_fills_its_lines_and_keeps_punctuation_in_place(tmp_path, ems):
    text = "No. 三峡（三峡）水电站，三峡水电站。三峡水电站，三峡。"
    with typesetting(block_font(tmp_path / "font.ttf")):
        lines = [plain(line) for line in wrap(text, SIZE, ems * EM)]
        widths = [width(line, SIZE) / EM for line in lines]
    assert "".join(lines) == text and "三" in lines[0]
    assert max(widths) <= ems and min(widths[:-1]) > ems - 2
    assert not any(line[0] in "），。" or line[-1] == "（" for line in lines)


def test_a_long_word_is_not_cut_between_a_letter_and_its_marks():
    assert {plain(line) for line in wrap("ɔ̃" * 6, SIZE, 0.1 * EM)} == {"ɔ̃"}


def test_each_name_is_warned_of_once_and_every_time():
    texts = ("Figure 2: Dam 三峡 水电站 (bulb)", "Dam 三峡 水…", "黒部 ダム weir")
    for _ in range(2):
        first, second = said(None, *texts, names=["Dam 三峡 水电站", "Unprinted 川"])
        assert first.startswith("'Dam 三峡 水电站' prints") and "font=" in first
        assert second.startswith("'黒部 ダム weir' prints")


@pytest.mark.parametrize("name", ["سد النهضة", "סכר", "भाखड़ा", "เขื่อน"])
def test_a_script_that_needs_shaping_is_never_misspelt(tmp_path, name):
    font = block_font(tmp_path / "font.ttf", set(name))
    (message,) = said(font, name)
    assert name in message and "Latin letters" in message and "font=" not in message
    with pytest.warns(NomogenWarning), typesetting(font):
        assert "□" in pdf_text(export.pdf(scene(name, 9)))


@pytest.mark.parametrize(
    "name", ["Trị An 三峡 2", "سد کرخه\u200cها", "भाखड़ा", "葛\U000e0100 \ufa19"]
)
def test_live_text_keeps_the_name_in_one_piece(name):
    svg = ElementTree.fromstring(export.svg(scene(name), live_text=True))
    assert [span.text for span in svg.findall(".//{*}tspan")] == [name]
