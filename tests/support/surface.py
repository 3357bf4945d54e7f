"""The names that programs may rely on, as the installed nomogen has them."""

import inspect
import json
import tempfile
from pathlib import Path
from typing import get_args

from click.testing import CliRunner

import nomogen
from nomogen.cli import main

SITES = {
    "bulb": (8, 80),
    "tubular": (8, 20),
    "crossflow": (20, 1.5),
    "kaplan": (20, 200),
    "francis": (150, 50),
    "pelton": (500, 6),
    "turgo": (100, 2),
}
EXAMPLES = Path(__file__).parents[2] / "examples"
RIVER, UNITS = EXAMPLES / "mill-creek.csv", EXAMPLES / "crossflow-units.csv"


def printed(*arguments):
    return CliRunner().invoke(main, [*map(str, arguments)], catch_exceptions=False).stdout


def size(turbine, *options):
    head, flow = SITES[turbine]
    return printed("size", "--type", turbine, "--head", head, "--flow", flow, *options)


def key_paths(value, path=""):
    if isinstance(value, list):
        return {found for item in value for found in key_paths(item, path)}
    if not isinstance(value, dict) or path == "citations.":
        return set()
    return {found for k, v in value.items() for found in (path + k, *key_paths(v, f"{path}{k}."))}


def json_keys(*arguments):
    return sorted(key_paths(json.loads(printed(*arguments, "--json"))))


def header_of(table):
    return table.read_text(encoding="utf-8-sig").splitlines()[0].split(",")


def function_arguments():
    names = {}
    for name in nomogen.__all__:
        if inspect.isfunction(function := getattr(nomogen, name)):
            names[f"{name}()"] = list(inspect.signature(function).parameters)
            if choices := function.__annotations__.get("choices"):
                names[f"{name}()"] += get_args(choices)[0].__annotations__
    return names


def command_options():
    names = {}
    for name in main.list_commands(None):
        parameters = main.get_command(None, name).params
        names[f"nomogen {name}"] = [flag for p in parameters for flag in p.opts if flag[0] == "-"]
        names[f"nomogen {name} choices"] = [
            f"{p.opts[-1]} {choice}"
            for p in parameters
            for choice in getattr(p.type, "choices", ())
        ]
    return names


def json_and_methods():
    names = {}
    for turbine in SITES:
        every = json.loads(size(turbine, "--json", "--method", "all"))
        names[f"{turbine} methods"] = [option["method"] for option in every["options"]]
        names[f"{turbine} keys"] = sorted(key_paths(json.loads(size(turbine, "--json"))))
    return names | {
        "plant keys": json_keys("size", "--head", 60, "--plant-power", "40MW"),
        "sites keys": json_keys("size", "--sites", EXAMPLES / "sites.csv"),
        "energy keys": json_keys("energy", RIVER, "--head", 12),
        "fit keys": json_keys("fit", UNITS, "--y", "diameter", "--x", "power/head"),
        "list keys": json_keys("list"),
    }


def written_files():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        size("bulb", "-o", folder / "sized.csv")
        printed("energy", RIVER, "--head", 12, "-o", folder / "energy")
        return {
            "columns": header_of(folder / "sized.csv"),
            "energy files": sorted(file.name for file in (folder / "energy").iterdir()),
        }


def result_attributes():
    sizing = nomogen.size(4.5, power=1200, type="bulb")
    study = nomogen.energy(RIVER, 12)
    results = {
        "relation": nomogen.relation("kw-25"),
        "sizing": sizing,
        "sizing option": sizing.options[0],
        "sizing step": sizing.options[0]["diameter"],
        "study": study,
        "study option": study.chosen,
        "study year": study.chosen.dry_year,
        "fit": nomogen.fit(UNITS, "diameter", "power/head"),
    }
    return {f"{name} attributes": dir(result) for name, result in results.items()}


def surface():
    """Lists of names, by what they belong to."""
    return {
        "__all__": nomogen.__all__,
        "figures": nomogen.figure_ids(),
        "relations": nomogen.relation_ids(),
        **function_arguments(),
        **command_options(),
        **json_and_methods(),
        **written_files(),
        **result_attributes(),
    }
