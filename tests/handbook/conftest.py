import pytest
from support.book import Book, framed
from support.sweeps import sweep

from nomogen.drawing.options import Options
from nomogen.handbook.edition import Edition


@pytest.fixture(scope="session")
def letter_si(built):
    return Book((built / "handbook.pdf").read_bytes())


@pytest.fixture(scope="session")
def a4_us():
    return framed(Edition(options=Options(paper="a4", units="us")))


@pytest.fixture(scope="session", params=sweep(["letter_si", "a4_us"]))
def book(request):
    return request.getfixturevalue(request.param)
