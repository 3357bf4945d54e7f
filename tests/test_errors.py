"""A message advises an option in the words of whoever is reading it."""

import pickle

import pytest
from click.testing import CliRunner

import nomogen
from nomogen.cli import main
from nomogen.cli.flags import as_flag
from nomogen.errors import Argument, NomogenError, NomogenWarning


def test_python_is_told_of_an_argument_and_the_command_line_of_a_flag(tmp_path):
    target = tmp_path / "low.svg"
    with pytest.raises(NomogenError, match=r"It needs less with notes='none'\.$"):
        nomogen.save("bulb-specific-speed-curve", target, height=40)
    arguments = ["draw", "bulb-specific-speed-curve", "--height", "40", "-o", str(target)]
    assert "It needs less with --notes none." in CliRunner().invoke(main, arguments).stderr


@pytest.mark.parametrize("kind", [NomogenError, NomogenWarning])
def test_the_option_survives_the_way_back_from_a_worker(kind):
    sent = kind("Choose one, as ", Argument("sheet", "Plant 2"), ".")
    received = pickle.loads(pickle.dumps(sent))
    assert received.args == ("Choose one, as sheet='Plant 2'.",)
    assert received.worded(as_flag) == 'Choose one, as --sheet "Plant 2".'
