import pytest
from support.typed_files import typed_file

from nomogen.figures import find_figure


@pytest.fixture
def own_figure(tmp_path):
    """Makes the figure of a user's file, from one equation and the limits of its quantities."""

    def write(equation, limits, top="", relation="", units=None):
        path = tmp_path / "own.toml"
        path.write_text(typed_file(equation, limits, top, relation, units), encoding="utf-8")
        return find_figure(path)

    return write
