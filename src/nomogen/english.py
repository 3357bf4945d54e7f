"""Lists, plurals and capital letters in English text, for messages and for the handbook."""

from collections.abc import Iterable

_SURNAMES = ("Darcy", "Francis", "Froude", "Kaplan", "Manning", "Pelton", "Reynolds", "Thoma")


def listed(items: Iterable[str], most: int = 12) -> str:
    """Join the items with commas and a final "and". Those after the first `most` are only counted.

    >>> listed("abc"), listed("abcde", 2)
    ('a, b and c', 'a, b and 3 more')
    """
    names = list(items)
    if len(names) > most:
        names[most:] = [f"{len(names) - most:,} more"]
    if not names:
        return ""
    leading, last = ", ".join(names[:-1]), names[-1]
    if leading and last:
        return f"{leading} and {last}"
    return leading or last


def counted(count: float, noun: str) -> str:
    """A number with its noun, in the singular or the plural.

    >>> counted(1, "row"), counted(1200, "row"), counted(1 / 96, "day")
    ('1 row', '1,200 rows', '0.01 days')
    """
    number = f"{count:,.2f}".rstrip("0").rstrip(".") if count >= 0.01 else f"{count:.1g}"
    return f"{number} {noun}{'' if number == '1' else 's'}"


def capitalised(text: str) -> str:
    """Make the first letter a capital. Unlike `str.capitalize`, it leaves the others alone."""
    return text[:1].upper() + text[1:]


def uncapitalised(text: str) -> str:
    """Make the first letter small, for use inside a sentence. A surname keeps its capital.

    >>> uncapitalised("Gross head"), uncapitalised("Reynolds number")
    ('gross head', 'Reynolds number')
    """
    return text if text.startswith(_SURNAMES) else text[:1].lower() + text[1:]
