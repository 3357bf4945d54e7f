"""msgspec's validation errors, reworded for the author of a TOML file: place, cause and remedy."""

import re
from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from types import UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin, get_type_hints

import msgspec

# Patterns in msgspec's message, and our words for them. They are applied in this order.
_WORDING = (
    (r"Object contains unknown field `(.*)`", r"unknown key '\1'"),
    (r"Object missing required field `(.*)`", r"the key '\1' is missing"),
    (r"Invalid (enum )?value (.*)", r"\2 is not one of the allowed values"),
    (r" \| null", ""),
    (r"`float` [<>] -?1e\+300", "a finite number"),
    (r"`(float|int \| float)`", "a number"),
    (r"`int`", "a whole number"),
    (r"`str`", "text"),
    (r"`bool`", "true or false"),
    (r"`array`", "a list"),
    (r"`object`", "a table"),
    (r"^Expected", "expected"),
)
_ABOVE_TABLES = "A key of the whole file must stand above the first [heading]."
# The start of a reworded cause, and its remedy. The first that matches is used.
_REMEDIES = (
    (r"the key 'format' is missing", "Begin the file with the line format = 1."),
    (r"the key .* is missing", "Add it."),
    (r"expected a list, got a table", "Write its heading in double brackets, as [[relations]]."),
    (r"expected a list, got", "Put it in square brackets."),
    (r"expected a (whole )?number, got text", "Write the bare number, with no quotes or unit."),
    (r"expected text, got", "Put it in quotes."),
    (r"expected a table, got", f"Write it as {{ key = value }}. {_ABOVE_TABLES}"),
)


_LEAST_LIKENESS = 0.7  # difflib's ratio, from 0 to 1, at which a key is offered as the one meant


def explained(error: msgspec.ValidationError, table: Any, schema: Any) -> str:
    """The message for an `error` that arose when `table` was checked against `schema`."""
    cause, _, path = str(error).partition(" - at `$")
    for theirs, ours in _WORDING:
        cause = re.sub(theirs, ours, cause)
    place, kind = _followed(path, table, schema)
    where = f"at {place}: " if place else ""
    return f"{where}{cause}. {_remedy(cause, kind, is_nested=bool(place))}"


def _followed(path: str, value: Any, kind: Any) -> tuple[str, Any]:
    """Follow msgspec's path to the fault. Returns the place in words, and the type wanted there.

    Items of a list are counted from 1. msgspec writes [...] for the key of a dictionary, so that
    key is found by checking each value again.
    """
    place = ""
    for field, index in re.findall(r"\.(\w+)|\[(\d+|\.\.\.)]", path):
        kind = _inside(kind, field, index)
        if index.isdigit():
            place, value = f"{place}[{int(index) + 1}]", value[int(index)]
        else:
            key = field or next((k for k in value if not _is_valid(value[k], kind)), "")
            place, value = f"{place}.{key}", value.get(key, {})
    return place.strip("."), kind


def _inside(kind: Any, field: str, index: str) -> Any:
    """The type of one field, or of one item, of the type `kind`."""
    for choice in _choices(kind):
        origin, parts = get_origin(choice), get_args(choice)
        if field in getattr(choice, "__struct_fields__", ()):
            return get_type_hints(choice, include_extras=True)[field]
        if index == "..." and origin in (dict, Mapping):
            return parts[1]
        if index.isdigit() and origin in (list, tuple):
            return parts[0] if origin is list or ... in parts else parts[int(index)]
    return Any


def _choices(kind: Any) -> Iterator[Any]:
    """The members of a union, without their constraints."""
    if get_origin(kind) is Annotated:
        yield from _choices(get_args(kind)[0])
    elif get_origin(kind) in (Union, UnionType):
        for member in get_args(kind):
            yield from _choices(member)
    else:
        yield kind


def _is_valid(value: Any, kind: Any) -> bool:
    try:
        msgspec.convert(value, kind)
    except msgspec.ValidationError:
        return False
    return True


def _remedy(cause: str, kind: Any, is_nested: bool) -> str:
    """The advice for a fault at a place where the type `kind` is wanted."""
    choices = list(_choices(kind))
    literals = [choice for choice in choices if get_origin(choice) is Literal]
    allowed = [str(value) for literal in literals for value in get_args(literal)]
    if len(allowed) > 1:
        return f"Choose from {', '.join(allowed)}."
    if allowed:
        return f"Write {allowed[0]}."
    if unknown_key := re.fullmatch(r"unknown key '(.*)'", cause):
        keys = [key for choice in choices for key in getattr(choice, "__struct_fields__", ())]
        if near := get_close_matches(unknown_key[1], keys, n=1, cutoff=_LEAST_LIKENESS):
            return f"Did you mean {near[0]}?"
        if is_nested:
            return f"Choose from {', '.join(keys)}. {_ABOVE_TABLES}"
        return "Remove it, or check its spelling against docs/file-formats.md."
    return next((remedy for start, remedy in _REMEDIES if re.match(start, cause)), "Correct it.")
