import warnings

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from nomogen.errors import NomogenError, NomogenWarning
from nomogen.intake.tables import grid
from nomogen.output.csv_text import csv_chunks

pytestmark = pytest.mark.filterwarnings("error")

CLEAN = "name,head,power\nÉcluse,4.5,1200\nB,12.1,54000\n"
ROWS = [("Écluse", {"head": 4.5, "power": 1200}), ("B", {"head": 12.1, "power": 54000})]


def contents(rows):
    assert [row.problem for row in rows] == [""] * len(rows)
    return [(row.texts["name"], row.values) for row in rows]


SAME_AS_CLEAN = {
    "utf-8 with a mark": CLEAN.encode("utf-8-sig"),
    "unicode text": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "utf-16 with no mark": CLEAN.encode("utf-16-le"),
    "old mac": CLEAN.replace("\n", "\r"),
    "german": "Anlage;Fallhöhe [m];Leistung [kW]\nÉcluse;4,5;1.200\nB;12,1;54.000\n",
    "german compounds": "Name;Nennfallhöhe;Ausbauleistung\nÉcluse;4,5;1200\nB;12,1;54000\n",
    "pasted from the web": CLEAN.replace("1200", "\u200b1200\u202c"),
    "full-width brackets": "Site,Head （cm）,Power【ＭＷ】\nÉcluse,450,1.2\nB,1210,54\n",
    "full-width throughout": "ｎａｍｅ，ｈｅａｄ，ｐｏｗｅｒ，ｆｌｏｗ\n，（ｍ），［㎾］，\n"
    "Écluse，４．５，１２００，－\nB，１２．１，５４０００，Ｎ／Ａ\n",
    "french": "Nom;Chute nette;Puissance\nÉcluse;4,5;1\xa0200\nB;12,1;54 000\n",
    "swiss": "name;head;power\nÉcluse;4.5;1'200\nB;12.1;54’000\n",
    "quoted thousands": 'name,head,power\nÉcluse,4.5,"1,200"\nB,12.1,"54,000"\n',
    "quoted decimal commas": 'name,head,power\nÉcluse,"4,5",1.200\nB,"12,1",54.000\n',
    "commas in headers": "Name;Head, m;Power, MW\nÉcluse;4,5;1,2\nB;12,1;54\n",
    "titles": "sep=,\nHead and power of our sites\nHead,office\n\n" + CLEAN + "\n,,\n",
    "row of units": "name,head,power\n,cm,[MW]\nÉcluse,450,1.2\nB,1210,54\n",
    "units above": ",(cm),(MW)\nname,head,power\nÉcluse,450,1.2\nB,1210,54\n",
    "units in cells": "name,head,power\nÉcluse,4.5 m,1.2 MW\nB,12.1m,54000 kW\n",
    "other columns": "x,P,Head loss,Gross head,Net head,Power factor,Site\n"
    "a,1200,1,5,4.5,0.9,Écluse\nb,54000,1,13,12.1,0.9,B\n",
    "trailing separators": "name,head,power\nÉcluse,4.5,1200,\nB,12.1,54000,\n",
    "a note of two lines": 'name,head,power,note\nÉcluse,4.5,1200,"new,\nor not"\nB,12.1,54000,\n',
    "empty cells": "name,head,power,flow,altitude\nÉcluse,4.5,1200,-,N/A\nB,12.1,54000,,?\n",
}


@pytest.mark.parametrize("form", SAME_AS_CLEAN)
def test_each_way_of_saving_gives_the_clean_result(read, form):
    assert contents(read(SAME_AS_CLEAN[form])) == ROWS


@pytest.mark.parametrize(
    "data", [CLEAN.encode("cp1252"), CLEAN.encode() + b"C\xe9,3,4\n"], ids=["all", "one byte"]
)
def test_windows_1252_is_read_with_a_warning(read, data):
    with pytest.warns(NomogenWarning, match="encoding="):
        assert contents(read(data))[:2] == ROWS


def test_another_code_page_can_be_named(read):
    rows = read("name,head\nŘež,4\n".encode("cp1250"), encoding="cp1250")
    assert rows[0].label == "row 2 (Řež)"


@pytest.mark.parametrize(
    ("header", "name", "value"),
    [
        ("Rated head (ft)", "head", 6.096),
        ("NET HEAD IN FEET", "head", 6.096),
        ("headFt", "head", 6.096),
        ("Head / ft", "head", 6.096),
        ("Head (net) [ft]", "head", 6.096),
        ("Net head H (ft)", "head", 6.096),
        ("Head (H)", "head", 20),
        ("Head\n(in)", "head", 0.508),
        ("H_net", "head", 20),
        ("capacity_MW", "power", 20000),
        ("POWER_MW", "power", 20000),
        ("RatedPowerMW", "power", 20000),
        ("Output (MW per unit)", "power", 20000),
        ("Power (MW/unit)", "power", 20000),
        ("MW", "power", 20000),
        ("powermw", "power", 20000),
        ("Q [l/s]", "flow", 0.02),
        ("flow_l_s", "flow", 0.02),
        ("Design discharge (m³/s)", "flow", 20),
        ("Q_m3s", "flow", 20),
        ("Efficiency %", "efficiency", 0.2),
        ("Elevation (m a.s.l.)", "altitude", 20),
    ],
)
def test_a_header_gives_the_quantity_and_its_unit(read, header, name, value):
    other = "power" if name == "head" else "head"
    (row,) = read(f'{other},"{header}"\n1,20\n')
    assert row.values == pytest.approx({other: 1, name: value})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("head (furlongs)\n4\n", "column 'head .furlongs.': unknown unit"),
        ("head,power_kVA\n4,5\n", "apparent power"),
        ("head,Power (mW)\n4,5\n", "milliwatts"),
        ("head,Power (1000 kW)\n4,5\n", "unknown unit '1000 kW'"),
        ("head,power\nft,horses\n4,5\n", "unknown unit 'horses'"),
        ("head (m),power\nft,kW\n4,5\n", "row of units says 'ft'"),
        ("Net head,Design head\n4,5\n", "could each be the head.*{'head': 'Net head'}"),
        ("head,head\n4,5\n", "columns={'head': '1'}"),
        ("drop,power\n4,5\n", "no column for head; the headers are 'drop' and 'power'"),
        ("4,5\n6,7\n", "no column for head"),
        ('head,power\n4,"1,200"\n', "row 2, column 'power': '1,200'.*decimal='point'"),
        ("head;power\n4;1.200\n", "'1.200' is ambiguous"),
        ("head;power\n4.5;1,200\n4,5;7\n", "'1,200' is ambiguous"),
        ("head,power\n4,5\n\nhead (ft),power (hp)\n6,7\n", "row 4: another table"),
        ("head,power\n4,5\nft,hp\n6,7\n", "row 3: another table, or other units"),
        ('name,head,power\nA,3,4\n"B,4,5\nC,6,7\n', "line 3: .*quotation mark"),
        ("head,power\n", "no rows of data"),
        ("", "empty"),
        (bytes(range(256)), "not a text file"),
        (b"\xd0\xcf\x11\xe0", "damaged or has a password"),
    ],
)
def test_what_cannot_be_read_for_certain_is_refused(read, text, message):
    with pytest.raises(NomogenError, match=rf"sites\.csv.*{message}"):
        read(text)


@pytest.mark.parametrize(
    ("text", "options", "values"),
    [
        ("head;power\n4;1,200\n", {"decimal": "point"}, {"head": 4, "power": 1200}),
        ("head;power\n4;1,200\n", {"decimal": "comma"}, {"head": 4, "power": 1.2}),
        ("head;power;cost\n4;1.200;3,75\n", {}, {"head": 4, "power": 1200}),
        ("head,power\n4,1.200\n", {}, {"head": 4, "power": 1.2}),
        ("head,head\n4,5\n", {"columns": {"head": "2"}}, {"head": 5}),
        ("Drop (cm),head\n400,5\n", {"columns": {"head": "drop"}}, {"head": 4}),
        ("head (a),power\n400,5\n", {"columns": {"head[cm]": "1", "power": ""}}, {"head": 4}),
        ("head,Rating (kVA),Power\n4,6,5\n", {}, {"head": 4, "power": 5}),
        ("head,Efficiency (%)\n4,0.9\n", {}, {"head": 4, "efficiency": 0.9}),
    ],
)
def test_an_option_or_the_table_itself_settles_it(read, text, options, values):
    assert read(text, **options)[0].values == values


@pytest.mark.parametrize(
    ("row", "problem"),
    [
        ("X,0,5", "head is '0': it must be greater than zero"),
        ("X,4,-5", "power is '-5': it must be greater than zero"),
        ("X,NaN,5", "finite"),
        ("X,4,inf", "finite"),
        ("X,n/a,5", "head has no value"),
        ("X,,", "head has no value"),
        ("X,about 4,5", "finite number"),
        ("X,4-6,5", "one plain number"),
        ("X,4,2 x 600", "unknown unit"),
        ("X,4,5,1200", "4 cells and the header has 3"),
    ],
)
def test_a_bad_row_is_named_and_loses_no_other(read, row, problem):
    first, bad, last = read(CLEAN.replace("\nB", f"\n{row}\nB"))
    assert contents([first, last]) == ROWS
    assert bad.label == "row 3 (X)"
    assert problem in bad.problem


@pytest.mark.parametrize(
    "footer",
    [
        "Total,16.6,55200",
        ",16.6,55200",
        "Source: our files",
        "* estimated,,",
        ",-,-",
        "name,head,power",
    ],
)
def test_a_row_that_is_not_data_is_set_aside_by_name(read, footer):
    with pytest.warns(NomogenWarning, match="1 row left out as not data:\n  row 4"):
        assert contents(read(CLEAN + footer)) == ROWS


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("Gross head\n4\n", "taken as the rated net head"),
        ("head,altitude_yds\n4,5\n", "'altitude_yds' is not used"),
        ("head,Schluckvermögen [l/s]\n4,5\n", "not used. If it is the flow"),
        ("head,efficency\n4,0.8\n", "'efficency' is not used"),
        ("All heads in feet\nhead,power\n4,5\n", r"'head\[ft\]': 'head'"),
        ("head,power,unit\n4,5,MW\n", r"'power\[MW\]': 'power'"),
        ("head\n15 ft\n20\n", "numbers with no unit are read as m"),
        ("head;power\n4.5;1\n4,5;2\n", "both decimal marks"),
        ("head,power,flow\n4,5\n", "fewer cells than headers in row 2"),
    ],
)
def test_a_doubtful_reading_is_never_silent(read, text, doubt):
    with pytest.warns(NomogenWarning, match=doubt):
        read(text)


def test_the_limits_are_kept(read, monkeypatch):
    with pytest.raises(NomogenError, match="limit of 1,000,000 rows"):
        read("head\n" + "4\n" * (grid.MOST_ROWS + 1))
    monkeypatch.setattr(grid, "LARGEST_TABLE", 1_000_000)
    with pytest.raises(NomogenError, match="limit of 1 MB"):
        read("head\n" + "4" * 1_000_000)


@settings(
    derandomize=True, deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture]
)
@given(
    st.lists(st.tuples(st.integers(1, 10**7), st.integers(0, 4), st.booleans()), min_size=1),
    st.sampled_from([",.", ".,"]),
)
def test_a_column_in_one_style_is_read_rightly_or_refused(read, numbers, style):
    plain = [f"{n / 10**places:{',' * grouped}.{places}f}" for n, places, grouped in numbers]
    marks = str.maketrans(",.", style)
    text = "name;head\n" + "".join(f"A;{number.translate(marks)}\n" for number in plain)
    try:
        rows = read(text)
    except NomogenError as error:
        assert "is ambiguous" in str(error)
        rows = read(text, decimal="point" if style == ",." else "comma")
    assert [row.values["head"] for row in rows] == [float(n.replace(",", "")) for n in plain]


PIECES = ["head", "power (MW)", "name", "4", "1,200", "4.5", "ft", "-", "Total", *',;\t"\n\n (é']


@settings(
    derandomize=True,
    max_examples=150,
    deadline=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(st.sampled_from(["", "name,head,power\n", "head;flow\n"]), st.lists(st.sampled_from(PIECES)))
def test_any_text_gives_sound_rows_or_our_error(read, header, pieces):
    warnings.simplefilter("ignore", NomogenWarning)
    try:
        assert all(row.problem or row.values["head"] > 0 for row in read(header + "".join(pieces)))
    except NomogenError as error:
        assert "sites.csv" in str(error)


def test_a_long_name_with_no_values_is_a_bad_row_and_not_a_note(read):
    *_, last = read(CLEAN + "Old mill on the upper river Dee,n/a,n/a")
    assert last.problem == "head has no value."


def test_a_name_that_we_guarded_is_read_without_its_guard(read):
    written = b"".join(csv_chunks(["name", "head"], [["=SUM(A1)", 4]]))
    assert read(written)[0].texts == {"name": "=SUM(A1)"}
