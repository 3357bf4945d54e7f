import pytest

from nomogen.errors import NomogenError
from nomogen.intake.record import read_record

SHARES = [0.05, 0.2, 0.4, 0.6, 0.8, 0.95]
FLOWS = [81.5, 42.25, 21.5, 9.5, 3.25, 0]


def table(pattern):
    return [
        pattern.format(p=round(100 * s), f=s, d=365 * s, non=round(100 - 100 * s), q=q)
        for s, q in zip(SHARES, FLOWS, strict=True)
    ]


@pytest.mark.parametrize("order", [list, reversed])
@pytest.mark.parametrize(
    ("header", "pattern"),
    [
        ("Exceedance (%),Flow (m3/s)", "{p},{q}"),
        ("Flow;% of time", "{q};{p}"),
        ("Probability,Q", "{f},{q}"),
        ("Days a year,Flow", "{d},{q}"),
        ("Statistic,Flow", "Q{p},{q}"),
        ("Non-exceedance,Flow", "{non},{q}"),
        ("", "{p},{q}"),
        ("", "{q} {p}"),
        ("", "{p}%\t{q}"),
        ("", "{f},{q}"),
        ("", "Q{p},{q}"),
    ],
)
def test_a_duration_table_in_any_form(record, header, pattern, order):
    found = record(header, *order(table(pattern)))
    assert (found.shares, found.flows.tolist()) == (pytest.approx(SHARES), FLOWS)
    assert any("not exceeded" in note for note in found.notes) == ("non" in pattern)


@pytest.mark.parametrize(("labels", "first"), [("Q{p}", ("", "")), ("{p}", ("%,", "Flow,"))])
def test_a_table_may_run_across(record, labels, first):
    found = record(first[0] + ",".join(table(labels)), first[1] + ",".join(table("{q}")))
    assert (found.shares.tolist(), found.flows.tolist()) == (SHARES, FLOWS)


def test_whole_numbers_with_a_comma_between_are_two_columns(record):
    assert record("10,120", "50,35", "90,8").flows.tolist() == [120, 35, 8]


def test_a_table_in_memory():
    assert read_record({"exceedance": SHARES, "flow": FLOWS}).shares.tolist() == SHARES


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["%,Flow", "10,9", "30,5", "50,6", "90,1"], "row 4: .*out of order with that of row 3"),
        (["10,9.5", "30,5.5", "50,6.5", "90,1.5"], "row 3: .*out of order"),
        (["%,Flow", "10,9", "10,5", "90,1"], "out of order"),
        (["%,Flow", "10,9", "150,5"], "row 3: '150' is not a share"),
        (["%,Flow", "10,9"], "two rows or more"),
        (["10;90", "50;50", "90;10"], "columns={'exceedance': '1'}"),
    ],
)
def test_a_faulty_table_is_refused(record, lines, message):
    with pytest.raises(NomogenError, match=message):
        record(*lines)
