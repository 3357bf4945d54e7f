"""From what the user gives as y and x to the columns of the table that they mean."""

import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from nomogen.errors import NomogenError
from nomogen.intake.built import USUAL_QUANTITIES
from nomogen.intake.table_options import TableOptions
from nomogen.intake.tables import ColumnError, TableSource, UserTable, Wanted, read_table
from nomogen.intake.tables.headers import SYMBOLS, stated
from nomogen.intake.text_file import one_line
from nomogen.intake.units import units_spelt
from nomogen.relations.catalogue import catalogue
from nomogen.relations.formula import variables
from nomogen.relations.parsing import parse
from nomogen.relations.quantities import Quantity
from nomogen.relations.terms import expand
from nomogen.relations.units import UNITS

_NAME = re.compile(r"(?<![\w.])[^\W\d]\w*")


@dataclass(frozen=True)
class Expression:
    """A product of powers of ids. `header` is set where the user named one column whole."""

    given: str
    formula: str
    header: str = ""

    @property
    def ids(self) -> tuple[str, ...]:
        return variables(parse(self.formula))


def read_columns(
    source: TableSource, y: str, xs: Sequence[str], options: TableOptions
) -> tuple[UserTable, list[Expression]]:
    """The table, and y and each x over the ids of its columns.

    Symbols, as in P/H, stand for their usual quantities if the table has no such columns.
    """
    try:
        return _read_columns(source, y, xs, options)
    except ColumnError as error:
        in_words = [_NAME.sub(lambda name: _in_words(name[0]), text) for text in (y, *xs)]
        if in_words != [y, *xs]:
            with suppress(ColumnError):
                return _read_columns(source, in_words[0], in_words[1:], options)
        raise error from None


def _in_words(symbol: str) -> str:
    meant = (name for name, usual in SYMBOLS.items() if symbol.lower() in usual.split(", "))
    return next(meant, symbol)


def _read_columns(
    source: TableSource, y: str, xs: Sequence[str], options: TableOptions
) -> tuple[UserTable, list[Expression]]:
    """Reads the table, and tries again for each column that is missing.

    A quantity such as specific speed gives way to those that define it. A product with a missing
    factor is tried as a header.
    """
    expressions = [_column(y), *map(_expression, xs)]
    derived: list[str] = []
    first_error = None
    while True:
        ids = [name for expression in expressions for name in expression.ids]
        ids += [q.id for name in derived for q in _defining(name)]
        wanted = {name: Wanted(name) for name in ("name", "year")}
        wanted |= {name: _wanted(name) for name in ids if name not in derived}
        named = {e.formula: e.header for e in expressions if e.header}
        chosen = {key.partition("[")[0] for key in options.columns}
        columns = {**{n: h for n, h in named.items() if n not in chosen}, **options.columns}
        try:
            table = read_table(source, list(wanted.values()), replace(options, columns=columns))
        except ColumnError as error:
            if error.header:
                remedy = f" If it is another kind of {error.id}, name it by its whole header."
                raise NomogenError(*error.parts, remedy) from None
            first_error = first_error or error
            if error.id not in columns and _can_derive(error.id):
                derived.append(error.id)
            elif (retried := [_as_header(e, error.id) for e in expressions]) != expressions:
                expressions = retried  # "P/H" or "Q_l/s" may be a header after all
            else:
                raise first_error from None
        else:
            return table, expressions


def _defining(name: str) -> tuple[Quantity, ...]:
    definition = catalogue().definition(name)
    return definition.inputs if definition else ()


def _can_derive(name: str) -> bool:
    """Whether a quantity may be computed from others. A measured one, such as power, may not."""
    return name not in USUAL_QUANTITIES and bool(_defining(name))


def _wanted(name: str) -> Wanted:
    if name in catalogue().quantities:
        return Wanted(name, replace(catalogue().quantity(name), signed=False), required=True)
    number = UNITS["1"]
    return Wanted(name, Quantity(name, name, name, number, number, number), True, own_unit=True)


def _expression(given: str) -> Expression:
    """A product of powers if it reads as one; any other text is a header."""
    formula = _NAME.sub(lambda name: _id(name[0]), one_line(given))
    try:
        terms = expand(parse(formula))
    except NomogenError:
        return _column(given)
    if len(terms) != 1 or not terms[0].powers or terms[0].coefficient <= 0:
        return _column(given)
    return Expression(given, formula)


def _as_header(expression: Expression, missing: str) -> Expression:
    return _column(expression.given) if missing in expression.ids else expression


def _column(given: str) -> Expression:
    """The expression for one column, which is named by an id or by its whole header."""
    header = one_line(given)
    if _NAME.fullmatch(header):
        return Expression(given, _id(header))
    if not header:
        raise NomogenError("y and x cannot be empty. Name a column of the table.")
    reading = stated(header)
    name = _id("_".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", reading.name))))
    known = catalogue().quantities.get(name)
    dimensions = {unit.dimension for unit in units_spelt(reading.unit)}
    is_another_kind = known and reading.unit and known.unit.dimension not in dimensions
    if is_another_kind or not name.isidentifier() or not _NAME.fullmatch(name):
        name = "column_" + re.sub(r"\W", "", name, flags=re.ASCII)
    return Expression(given, name, header)


def _id(name: str) -> str:
    name = unicodedata.normalize("NFKC", name)
    return name.lower() if name.lower() in catalogue().quantities else name
