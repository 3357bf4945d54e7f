import datetime
import io
import re
import zipfile

import openpyxl
import pytest
import xlsxwriter
from support.sample_sheets import SAMPLES
from support.workbook_writers import by_xlsxwriter, saved, zipped

from nomogen.errors import NomogenError
from nomogen.intake.tables.workbooks import opening, sheet

TABLE = [["Site", "Head (cm)", "Capacity"], ["A", 450, 1200], [7, "1210", "54 000 kW"]]
VALUES = [{"head": 4.5, "power": 1200}, {"head": 12.1, "power": 54000}]


def book_of(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        page = book.create_sheet(name)
        for row in rows:
            page.append(row)
    return book


def rewritten(data, pattern, replacement):
    source = zipfile.ZipFile(io.BytesIO(data))
    parts = {name: source.read(name) for name in source.namelist()}
    sheets = (name for name in parts if "worksheets/" in name)
    return zipped(parts | {name: re.sub(pattern, replacement, parts[name]) for name in sheets})


def test_the_table_is_found_behind_a_cover_sheet_and_a_margin(read):
    indented = [[], [], *([None, None, *row] for row in TABLE)]
    data = saved(book_of(Cover=[["Our sites"]], Blank=[], Sites=indented))
    rows = read(data)
    assert [row.values for row in rows] == VALUES
    assert [row.label for row in rows] == ["row 4 (A)", "row 5 (7)"]
    assert read(data, columns={"power": "5"}) == rows


def test_two_sheets_with_a_table_need_a_choice_unless_one_is_hidden(read):
    book = book_of(Old=TABLE[:2], New=TABLE)
    with pytest.raises(NomogenError, match=r"'Old' and 'New'.*sheet='Old'"):
        read(saved(book))
    with pytest.raises(NomogenError, match="unknown sheet 'Next'"):
        read(saved(book), sheet="Next")
    assert [len(read(saved(book), sheet=name)) for name in ("old", "2")] == [1, 2]
    book["New"].sheet_state = "hidden"
    assert len(read(saved(book))) == 1


@pytest.mark.parametrize("cell", ["#DIV/0!", "=B2*2", datetime.date(2024, 5, 4), True])
def test_a_cell_that_is_no_number_does_not_pass_for_an_empty_one(read, cell):
    *good, bad = read(saved(book_of(Sites=[*TABLE, ["C", 300, cell]])))
    assert [row.values for row in good] == VALUES
    assert bad.problem.startswith("Capacity is ")


def test_a_cell_merged_downwards_belongs_to_each_row(read):
    book = book_of(Sites=[*TABLE, ["C", None, 900]])
    book["Sites"].merge_cells("B3:B4")
    assert read(saved(book))[2].values == {"head": 12.1, "power": 900}


def test_a_far_cell_is_refused_but_far_formatting_is_not(read):
    book = book_of(Sites=TABLE)
    book["Sites"]["XFD1048576"].number_format = "0.0"
    assert len(read(saved(book))) == 2
    book["Sites"]["XFD1048576"] = 1
    with pytest.raises(NomogenError, match="1,048,576 rows by 16,384 columns"):
        read(saved(book))


def test_a_damaged_or_swollen_workbook_is_refused(read, monkeypatch):
    data = saved(book_of(Sites=TABLE))
    with pytest.raises(NomogenError, match="damaged"):
        read(data[:-200])
    monkeypatch.setattr(opening, "LARGEST_UNPACKED", len(data))
    with pytest.raises(NomogenError, match="unpacks to over"):
        read(data)


def test_cells_written_without_addresses_are_read_and_measured(read, monkeypatch):
    bare = rewritten(saved(book_of(Sites=TABLE)), rb' r="[A-Z]*\d+"', b"")
    assert [row.values for row in read(bare)] == VALUES
    monkeypatch.setattr(sheet, "MOST_CELLS", 8)
    with pytest.raises(NomogenError, match="3 rows by 3 columns"):
        read(bare)


@pytest.mark.filterwarnings("ignore::nomogen.NomogenWarning")
@pytest.mark.parametrize("name", ["formulas", "errors", "percent"])
@pytest.mark.parametrize(
    ("pattern", "replacement"),
    [
        (rb' r="[A-Z]*\d+"', b""),
        (rb"(</?)(?=\w)|(xmlns)(?==)", lambda tag: tag[1] + b"x:" if tag[1] else b"xmlns:x"),
        (rb"><", b">\n  <"),
        (rb'"', b"'"),
    ],
    ids=["no addresses", "prefixes", "indented", "single quotes"],
)
def test_the_manner_of_the_xml_does_not_matter(read, name, pattern, replacement):
    data = by_xlsxwriter({name: SAMPLES[name]})
    assert read(rewritten(data, pattern, replacement)) == read(data)


def test_a_placeholder_is_known_under_manual_calculation(size):
    result = size(by_xlsxwriter(SAMPLES, "manual"), "--sheet", "formulas")
    assert "never calculated" in result.rows[2]


def test_a_result_given_by_the_writer_is_read_but_no_cell_of_an_uncalculated_array(read):
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        page = book.add_worksheet()
        page.write_row("A1", ["head", "altitude"])
        page.write_column("A2", [4, 5, 6, 7])
        page.write_formula("B2", "=A2*100", None, 400)
        page.write_array_formula("B3:B4", "{=A3:A4*100}")
        page.write("B5", 0)
    rows = read(file.getvalue())
    assert [row.values.get("altitude") for row in rows] == [400, None, None, 0]
    assert ["never calculated" in row.problem for row in rows] == [False, True, True, False]
