"""The sources of a figure, for its line of credit and its caption."""

import re
from dataclasses import dataclass

from nomogen.drawing.type.text import Text
from nomogen.relations.relation import Relation

_DATED = re.compile(r"(.+?) \((\d{4})\)(?:, .*)?")


@dataclass(frozen=True)
class Account:
    """What a figure is based on.

    `relations` pairs each relation with the name that the figure gives it, if any.
    `other_sources` are the sources that no relation cites. `remarks` are whole sentences.
    """

    relations: tuple[tuple[Text, Relation], ...] = ()
    other_sources: tuple[str, ...] = ()
    remarks: tuple[Text, ...] = ()

    @property
    def credit(self) -> str:
        """The line of credit, which names each author once with all of their years.

        >>> Account(other_sources=("Ito (1976), as quoted", "Roy (1983)", "Ito (1977)")).credit
        'Sources: Ito (1976, 1977); Roy (1983).'
        """
        cited = (*self.other_sources, *(relation.source.short for _, relation in self.relations))
        years: dict[str, set[str]] = {}
        for source in filter(None, cited):
            if dated := _DATED.fullmatch(source):
                author, year = dated.groups()
                years.setdefault(author, set()).add(year)
            else:
                years.setdefault(source.rstrip("."), set())
        if not years:
            return ""
        names = [f"{name} ({', '.join(sorted(y))})" if y else name for name, y in years.items()]
        heading = "Sources" if len(names) > 1 else "Source"
        return f"{heading}: {'; '.join(names)}."
