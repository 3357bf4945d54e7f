"""Advice from the layers below the command line must also be right for a caller in Python."""

import re
from pathlib import Path

import pytest
from click.testing import CliRunner

import nomogen
from nomogen.cli import main

PACKAGE = Path(nomogen.__file__).parent


@pytest.mark.parametrize(("name", "value"), [("flow", 900), ("power", 40_000)])
def test_the_advice_to_divide_a_plant_can_be_followed(name, value):
    (warning,) = nomogen.size(5, **{name: value}).warnings
    assert "--" not in str(warning)
    count, argument, total = re.search(r"among (\d+) .* with (\w+)='(.*)'", str(warning)).groups()
    sizing = nomogen.size(5, **{argument: total})
    assert sizing.options
    assert sizing.site.unit_count == int(count)
    assert getattr(sizing.site, f"plant_{name}") == value


@pytest.mark.parametrize("form", [[], ["--json"]])
def test_the_command_line_gives_the_same_advice_as_a_flag(form):
    result = CliRunner().invoke(main, ["size", "--head", "5", "--flow", "900", *form])
    assert "with --plant-flow or a column plant_flow." in result.output


@pytest.mark.parametrize("folder", ["hydro", "relations"])
def test_no_message_has_a_flag_written_into_it(folder):
    for path in (PACKAGE / folder).rglob("*.py"):
        assert not re.search(r"--[a-z]", path.read_text(encoding="utf-8")), path
