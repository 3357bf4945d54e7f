import csv
import io

from hypothesis import given, settings
from hypothesis import strategies as st

from nomogen.output.csv_text import csv_chunks, unguarded


def csv_bytes(header, rows):
    return b"".join(csv_chunks(header, rows))


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.text("=+-@;\t\n\r '\"Aé1", min_size=1, max_size=8))
def test_text_is_never_a_formula_and_reads_back_as_it_was(text):
    written = csv_bytes(["name", "setting"], [[text, -2.5]]).decode("utf-8-sig")
    _, (name, number) = csv.reader(io.StringIO(written, newline=""))
    assert (unguarded(name), number) == (text, "-2.5")
    # A spreadsheet may split the file by another separator than ours.
    for cell in name.replace("\t", ";").replace("\n", ";").replace("\r", ";").split(";"):
        assert not cell.lstrip(' "').startswith(tuple("=+-@"))
