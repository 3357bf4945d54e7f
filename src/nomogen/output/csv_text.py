"""CSV that a spreadsheet opens with its accents intact, and in which text is never a formula."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, islice

OutputCell = str | float | None

# A spreadsheet set to another list separator starts a new cell after a semicolon, a tab or a
# line break even inside our quotes, so those places are guarded like the start of the text.
_STARTS = r"(?:^|(?<=[;\t\r\n]))"
_FORMULA = r"""(?=[ \xa0"']*[=+\-@＝＋－＠])"""
# Taking in the break, and not looking back for it, is many times faster on a long text.
_UNGUARDED = re.compile(f"([;\\t\\r\\n]){_FORMULA}")
_GUARD = re.compile(f"{_STARTS}'{_FORMULA}")


def csv_chunks(header: Sequence[str], rows: Iterable[Sequence[OutputCell]]) -> Iterator[bytes]:
    """The CSV in pieces, as UTF-8 with the mark that Excel needs. The text "-2" is guarded.

    >>> b"".join(csv_chunks(["name", "setting"], [["=A1", -2.5]])).decode("utf-8-sig").split()
    ['name,setting', "'=A1,-2.5"]
    """
    yield codecs.BOM_UTF8
    lines = chain([header], rows)
    while batch := list(islice(lines, 1000)):
        text = io.StringIO()
        csv.writer(text).writerows(
            [_guarded(cell) if isinstance(cell, str) else cell for cell in row] for row in batch
        )
        yield text.getvalue().encode("utf-8", "replace")


def unguarded(text: str) -> str:
    """Text as it was before it was written, so that our own files read back unchanged."""
    return _GUARD.sub("", text) if "'" in text else text


@lru_cache(maxsize=256)  # most texts recur from row to row
def _guarded(text: str) -> str:
    return _UNGUARDED.sub(r"\1'", f"\n{text}")[1:]
