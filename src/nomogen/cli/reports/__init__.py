"""The forms in which `nomogen size` and `nomogen energy` write their results.

as_text, as_json and as_csv write sizings, of one site or of a table. energy_as_text and
energy_as_json write a study of a river. Words that the PDF sheets use too are in
hydro/sizing/wording.py and hydro/energy/wording.py.
"""

from pathlib import Path

from nomogen.errors import NomogenError


def form_of(output: Path, *forms: str) -> str:
    """Which of `forms` the file's ending asks for."""
    form = output.suffix.lower().removeprefix(".")
    if form not in forms:
        endings = " or ".join(f".{each}" for each in forms)
        raise NomogenError(f"{output}: the name does not say what to write. End it with {endings}.")
    return form
