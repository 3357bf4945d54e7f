"""One made-up river, written out as different agencies would, always reads back the same."""

from ast import literal_eval
from calendar import month_abbr, monthrange
from datetime import date, timedelta

import numpy as np
import openpyxl
import pytest

from nomogen.errors import NomogenError
from nomogen.intake.record import read_record
from nomogen.intake.table_options import TableOptions

CFS = 0.3048**3
DAYS = [date(1999, 1, 1) + timedelta(n) for n in range(731)]
FLOWS = np.random.default_rng(1).lognormal(1, 1, len(DAYS)).round(2)
FLOWS[40:43] = 0
RIVER = dict(zip(DAYS, FLOWS.tolist(), strict=True))
GAPS = {DAYS[2], *DAYS[100:110]}
MONTHS = [(year, month) for year in (1999, 2000) for month in range(1, 13)]


def flow(day, gap="", comma=False):
    text = gap if day in GAPS else f"{RIVER[day]:.2f}"
    return text.replace(".", ",") if comma else text


def rows(pattern, gap="", comma=False):
    return [
        pattern.format(d=day, q=flow(day, gap, comma), h=f"{0.3 + RIVER[day] / 9:.3f}", n=n)
        for n, day in enumerate(DAYS)
    ]


def month_of(year, month, cell="{}", **how):
    length = monthrange(year, month)[1]
    days = (flow(date(year, month, day), **how) if day <= length else "" for day in range(1, 32))
    return [cell.format(text) for text in days]


# The unit in m³/s, or None where none is stated, and the lines.
LAYOUTS = {
    "keys and values, no header": (1, [
        "file,timestamp,2024-03-05T18:11:35",
        "station,id,99001",
        'station,description,"Weir, bankfull at 900 cfs. Level 12 m, rainfall 800 mm/year."',
        "dataType,name,Gauged Daily Flow",
        "dataType,units,m3/s",
        "data,first,1999-01-01",
        "data,last,2000-12-31",
        *(row + ",M" * row.endswith(",") for row in rows("{d},{q}")),
    ]),
    "dated metadata": (0.001, [
        "Messstelle:   ;Oberau",
        "Pegelnullpunkt:",
        "  gültig seit:   ;Höhe [m ü.A.]:",
        "   01.01.1976    ;316,78",
        "   01.01.1988    ;315,78",
        "Exportzeitreihe: ;Abfluss,I,Mit",
        "Einheit:      ;[l/s]",
        "Exportzeitraum: ;01.01.1999 00:00; bis ;01.01.2001 00:00",
        "Werte:",
        *rows("{d:%d.%m.%Y} 00:00:00   ;   {q}", "Lücke", comma=True),
    ]),
    "fixed width": (1, [
        "Einheit:   m³/s", "Werte:", *rows("{d:%d.%m.%Y} 00:00:00     {q}", "Lücke"),
    ]),
    "run-together dates": (None, [
        "#SANR1661|*|SNAMEOberau|*|", "#RINVAL-777.0|*|", *rows("{d:%Y%m%d}1200 {q}", "-777.0"),
    ]),
    "run-together keys": (0.001, [
        "#CUNITl/s|*|RINVAL-555|*|", *rows("{d:%Y%m%d}000000 {q}", "-555"),
    ]),
    "date/time": (None, ["#### 2 ####", *rows("{d:%Y%m%d}/1200 {q}", "-9999.000000")]),
    "day month year": (None, rows("8014\t{d.day}\t{d.month}\t{d.year}\t{q}", "-100e30")),
    "year month day": (None, rows("01013500 {d:%Y %m %d}   {q} A", "-999.00")),
    "named parts": (1, [
        "YYYY;MM;DD;qobs (m3 s-1);ckhs", *rows("{d.year};{d.month};{d.day};{q};1", "-999"),
    ]),
    "day of the year": (None, ["Year,DOY,Flow", *rows("{d.year},{d:%j},{q}", "NA")]),
    "coded headers, stage first": (CFS, [
        "#  70933  00065  00003  Gage height, feet (Mean)",
        "agency_cd\tsite_no\tdatetime\t70933_00065_00003\t70933_00065_00003_cd"
        "\t70934_00060_00001\t70934_00060_00003\t70934_00060_00003_cd",
        "5s\t15s\t20d\t14n\t10s\t14n\t14n\t10s",
        *rows("USGS\t04000000\t{d}\t{h}\tA\t{n}\t{q}\tA:e", "Ice"),
    ]),
    "commented header": (1, [
        '#"Parameter","Water Course Discharge"',
        '#"Unit","cumec"',
        "#Timestamp,Value,Quality Code,Interpolation Type",
        *rows("{d}T09:00:00.000+10:00,{q},10,603"),
    ]),
    "volume a day": (1 / 86.4, [
        '#,"Daily streamflow (ML/day) and quality code"',
        '#,"Data extraction date:",14/06/2024',
        "Date,Flow (ML),Bureau QCode",
        *rows("{d},{q},A"),
    ]),
    "two parameters and a legend": (1, [
        "Daily Discharge (m3/s) (PARAM = 1) and Daily Water Level (m) (PARAM = 2)",
        " ID,PARAM,Date,Value,SYM",
        *rows("08XX001,2,{d:%Y/%m/%d},{h},"),
        *rows("08XX001,1,{d:%Y/%m/%d},{q},B"),
        "",
        "DISCLAIMER: in no event, as of 2024, is the agency liable for flows, or levels.",
    ]),
    "columns of parameter and unit": (0.001, [
        "Stationsname;Parameter;Zeitreihe;Parametereinheit;Zeitstempel;Wert;Freigabestatus",
        *rows("Oberau;Pegel;Tagesmittel;m ü.M.;{d} 00:00:00;{h};Freigegeben"),
        *rows("Oberau;Abfluss;Tagesmittel;l/s;{d} 00:00:00;{q};Freigegeben"),
    ]),
    "a table of metadata": (1, [
        "Stationsnamn;StationsId;Stationens latitud", "NORRA;2357;68.1936", "",
        "Parameternamn;Enhet", "Vattenföring (Dygn);m³/s", "",
        "Datum (svensk sommartid);Vattenföring (Dygn);Kvalitet;;",
        *rows("{d};{q};G;;;Tidsperiod = 1974-04-21"),
    ]),
    "implied litres": (0.001, [
        "code_site;date_prod;date_obs_elab;resultat_obs_elab;code_statut;longitude;"
        "grandeur_hydro_elab",
        *rows("K001;2024-01-01T10:00:00Z;{d};{q};16;4.1234;QmJ"),
    ]),
    "quoted, in French": (1, [
        '"Date (TU)","Valeur (en m³/s)","Statut","Qualification","Méthode","Continuité"',
        *rows('"{d}T00:00:00.000Z","{q}","16","20","8","0"'),
    ]),
    "a value and a spare": (1, [
        "# Unit of measure:  m³/s", "# missing values are indicated by -999.000", "# DATA",
        "YYYY-MM-DD;hh:mm; Value", *rows("{d};--:--;   {q}0", "-999.00"),
    ]),
    "a row of units": (CFS, [
        "Date,Stage,Mean", ",ft,ft^3/s", *rows("{d:%m/%d/%Y},{h},{q}", "---"),
    ]),
    "spaced headers": (0.001, [
        "Date  Level (m)  Flow (l/s)", "-------- ----", *rows("{d:%d-%b-%y}  {h}  {q}", "NaN"),
    ]),
    "spaces and decimal commas": (None, rows("{d:%d.%m.%Y} {q}", "-", comma=True)),
    "numbered rows": (None, ['"date","Oberau"', *rows('"{n}",{d},{q}', "NA")]),
    "numeric flags": (None, [row + f",{n % 3}" for n, row in enumerate(rows("{d},{q}", "9999"))]),
    "a unit below": (CFS, ["Date,Q", *rows("{d},{q}", "-1"), "Mean,4.4", "All flows are in cfs."]),
    "flags on the numbers": (1, ["Date,Flow m3/s", *rows("{d},{q} E", "-99.9")]),
    "serial numbers": (None, [
        f"{(day - date(1899, 12, 30)).days},{flow(day)}" for day in DAYS
    ]),
    "newest first": (1, ["Fecha|Caudal [m3/seg]", *reversed(rows("{d:%d/%m/%Y}|{q}", "s/d"))]),
    "totals between": (1, [
        "Date,Flow (cumecs)",
        *(row + "\nTotal,99\nDate,Flow (cumecs)" * ("-05," in row) for row in rows("{d},{q}")),
    ]),
    "a row a month": (None, [
        "STATION_NUMBER,YEAR,MONTH,NO_DAYS,MONTHLY_MEAN,"
        + ",".join(f"FLOW{n},FLOW_SYMBOL{n}" for n in range(1, 32)),
        *(f"08XX001,{y},{m},30,4.4," + ",".join(month_of(y, m, "{},B")) for y, m in MONTHS),
    ]),
    "a row a month, revised": (None, [
        "EstacaoCodigo;NivelConsistencia;Data;Hora;Media;"
        + ";".join(f"Vazao{n:02}{end}" for end in ("", "Status") for n in range(1, 32)),
        "58000000;1;01/02/1999;;4,4;" + ";".join(["7,7"] * 28 + [""] * 3 + ["1"] * 31),
        *(
            f"58000000;2;01/{m:02}/{y};;4,4;" + ";".join(month_of(y, m, comma=True) + ["1"] * 31)
            for y, m in reversed(MONTHS)
        ),
    ]),
    "a column a month": (None, [
        "Year,Day," + ",".join(month_abbr[1:]),
        *(
            f"{y},{day + 1}," + ",".join(month_of(y, m)[day] for m in range(1, 13))
            for y in (1999, 2000)
            for day in range(31)
        ),
    ]),
}  # fmt: skip


def assert_is_the_river(series, unit=1):
    kept = [day for day in DAYS if day not in GAPS]
    assert series.starts.astype("datetime64[D]").tolist() == kept
    assert series.flows == pytest.approx([RIVER[day] * unit for day in kept])
    assert (set(series.days), series.missing, series.step) == ({1}, len(GAPS), "daily")


@pytest.mark.parametrize("name", LAYOUTS)
def test_every_layout_gives_the_same_river(record, name):
    unit, lines = LAYOUTS[name]
    series = record(*lines)
    assert_is_the_river(series, unit or 1)
    assert [w[:17] for w in series.warnings] == ([] if unit else ["No unit is stated"])


@pytest.mark.parametrize("name", [name for name, (unit, _) in LAYOUTS.items() if not unit])
def test_the_option_that_a_warning_names_gives_the_unit(record, name):
    lines = LAYOUTS[name][1]
    advised = record(*lines).warnings[0].partition("columns=")[2].removesuffix(".")
    series = record(*lines, columns=literal_eval(advised))
    assert_is_the_river(series, CFS)
    assert not series.warnings


@pytest.mark.parametrize(
    ("header", "label", "first", "start"),
    [("Year", "{}", 1, "1999-01"), ("Year", "{}", 10, "1998-10"), ("WY", "{}/00", 10, "1999-10")],
)
def test_a_row_for_each_year(record, header, label, first, start):
    names = [month_abbr[(first + n - 1) % 12 + 1] for n in range(12)]
    lines = [
        ",".join([label.format(1999 + year), *(str(12 * year + n) for n in range(12)), "77"])
        for year in range(3)
    ]
    series = record(",".join([header, *names, "Mean"]), *lines, "Mean" + ",5" * 13)
    assert series.flows.tolist() == list(range(36))
    assert (series.starts[0], series.step) == (np.datetime64(start), "monthly")
    assert series.days.sum() == 1096


def test_monthly_means_with_a_parameter_code(record):
    series = record(
        "agency_cd\tsite_no\tparameter_cd\tts_id\tyear_nu\tmonth_nu\tmean_va",
        "5s\t15s\t5s\t3n\t4s\t2s\t12n",
        *(f"USGS\t04000000\t00060\t70934\t2000\t{month}\t{month}00" for month in (1, 2, 4)),
    )
    assert series.flows == pytest.approx([100 * CFS, 200 * CFS, 400 * CFS])
    assert (series.days.tolist(), series.missing) == ([31, 29, 30], 31)


def test_small_monthly_flows_are_not_taken_for_days(record):
    series = record(*(f"{year} {month} {month + 3} 1" for year, month in MONTHS))
    assert series.flows.tolist() == [month + 3 for _, month in MONTHS]


def test_a_workbook_gives_its_one_record_and_asks_about_two(tmp_path):
    book = openpyxl.Workbook()
    for line in (["Station", 1234], ["Opened", date(1950, 1, 1)], ["Area", 12.5]):
        book.active.append(line)
    for name in ("Upper", "Lower"):
        sheet = book.create_sheet(name)
        sheet.append(["Date", "Flow (l/s)"])
        for day in DAYS:
            sheet.append([day, None if day in GAPS else RIVER[day]])
        book.save(tmp_path / f"{name}.xlsx")
    assert_is_the_river(read_record(tmp_path / "Upper.xlsx"), 0.001)
    with pytest.raises(NomogenError, match="sheet='Upper'"):
        read_record(tmp_path / "Lower.xlsx")
    assert_is_the_river(read_record(tmp_path / "Lower.xlsx", TableOptions(sheet="Lower")), 0.001)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ([], "the record is empty"),
        (["Date,Flow"], "the record is empty"),
        (["Date,Flow,Stage", "2000-01-01,,1.2", "2000-01-02,Ice,1.3"], "a flow in 'Flow'"),
        (["Date,Flow,x", "2000-01-01,-999,1.2", "2000-01-02,-999,1.3"], "the record is empty"),
        (["Date,Upper,Lower", *rows("{d},{q},{h}")], "each be the flow.*'flow': 'Upper'"),
        (["Date,Mean inflow,Outflow", *rows("{d},{q},{h}")], "could each be the flow"),
        (rows("{d},{q},{h}"), "column 2 and column 3 could each be the flow.*'flow': '2'"),
        (["Date,Stage", *rows("{d},{h}")], "no column seems to be a flow"),
        (["Date,Value (m)", *rows("{d},{h}")], "no column seems to be a flow"),
        (["datetime\t1_00065_00003", *rows("{d}\t{h}")], "no column seems to be a flow"),
        (["Parameter: Water level", *rows("{d},{h}")], "seems not to be of flows"),
        (["Einheit:;cm", *rows("{d};{h}")], "is in 'cm'"),
        (["Name;Enhet", "Nivå;cm", "Datum;Värde", *rows("{d};{h}")], "is in 'cm'"),
        (["ID,PARAM,Date,Value", *rows("A,2,{d},{h}")], "none is known as a flow"),
        (["Parameter,Date,Value", *rows("7,{d},{q}"), *rows("8,{d},{h}")], "none is known"),
        (["Site,Date,Flow", *rows("A,{d},{q}")[:9], *rows("B,{d},{q}")[9:]], "several stations"),
        (["Kind,Date,Flow", *rows("A,{d},{q}"), *rows("B,{d},{h}")], "They differ in 'Kind'"),
        (["Date,Flow", *rows("{d},{q}")[:5], "Date,Stage", *rows("{d},{h}")[5:]], "row 7: another"),
        (["Date,Flow", *rows("{d},{q}", comma=True)], "row 2: it has more numbers"),
        (["Date Flow Stage", *rows("{d} {q} {h}")], "spaces do not show which is missing"),
        (["Date,Flow", *rows("{d},{q}")[:5], "soon,4", *rows("{d},{q}")[5:]], "row 7: 'soon 4'"),
        (["Date,Flow", "1998-12-3x,4", *rows("{d},{q}")], "row 2: '1998-12-3x 4' lacks a date"),
        (["Station:;1234", "Date;Flow"], "the record is empty"),
        (["measure,date,value", *rows("a1-level-m,{d},{h}")], "seems not to be of flows"),
        (["Date,Flow", *rows("week {n},{q}")], "no dates were found"),
        (["Year,Flow", "1999,4.5", "2000,5.5", "2001,3.5"], "no dates were found"),
        (["Day," + ",".join(month_abbr[1:]), "1" + ",2.5" * 12], "none for the year"),
        (
            ["Data;" + ";".join(f"Cota{n}" for n in range(1, 32)), "01/01/2000" + ";120" * 31],
            "seems not to be a flow",
        ),
        (
            ["Year,Month," + ",".join(f"Q{n}" for n in range(1, 32)), "2000,2" + ",1.5" * 31],
            "row 2: it has a flow on a day that the month lacks",
        ),
    ],
)  # fmt: skip
def test_what_cannot_be_read_is_refused(record, lines, message):
    with pytest.raises(NomogenError, match=message):
        record(*lines)


@pytest.mark.parametrize("choice", ["Lower", "3"])
def test_a_chosen_column_is_the_flow(record, choice):
    assert_is_the_river(record("Date,Upper,Lower", *rows("{d},{h},{q}"), columns={"flow": choice}))


def test_a_chosen_column_must_exist(record):
    with pytest.raises(NomogenError, match=r"no column 'Q'; the record has 'Date' \(column 1\)"):
        record("Date,Flow", "2000-01-01,1", columns={"flow": "Q"})


@pytest.mark.parametrize(
    ("limit", "message"),
    [
        ("tables.grid.MOST_ROWS", "limit of 100 rows"),
        ("tables.grid.LARGEST_TABLE", "over the limit of 0 MB"),
        ("record.table.MOST_CELLS", "100 cells"),
    ],
)
def test_a_record_past_a_limit_is_refused(record, monkeypatch, limit, message):
    monkeypatch.setattr(f"nomogen.intake.{limit}", 100)
    with pytest.raises(NomogenError, match=message):
        record(*rows("{d},{q}"))


def test_a_year_may_be_named_only_on_its_first_row(record):
    rows = (f"{'' if n % 12 else 2001 + n // 12},{n % 12 + 1},{n}.5" for n in range(24))
    series = record("Year,Month,Flow (m3/s)", *rows)
    assert series.flows.tolist() == [n + 0.5 for n in range(24)]
    assert [str(start)[:7] for start in series.starts[[0, 12, 23]]] == [
        "2001-01",
        "2002-01",
        "2002-12",
    ]


def test_twelve_months_may_stand_in_one_row(record):
    months = "Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec"
    series = record(months, ",".join(f"{n}.5" for n in range(12)))
    assert (series.flows[1], series.days[1], series.days.sum()) == (1.5, 28, 365)


def test_parameters_may_be_numbered_without_a_legend(record):
    rows = (f"2001-01-1{day},{code},{day * code}.5" for day in (3, 4) for code in (47, 46))
    assert record("Date,Parameter/Paramètre,Value/Valeur", *rows).flows.tolist() == [141.5, 188.5]


def test_an_italian_header_gives_the_order_and_the_unit(record):
    series = record("gg/mm/aaaa;Portata [mc/s]", "01/02/2001;3,9", "02/02/2001;5,1")
    assert (series.flows.tolist(), series.step, series.warnings) == ([3.9, 5.1], "daily", ())
