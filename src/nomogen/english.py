"""Lists and capital letters in English text, for messages and for the handbook."""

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


def capitalised(text: str) -> str:
    """Make the first letter a capital. Unlike `str.capitalize`, it leaves the others alone."""
    return text[:1].upper() + text[1:]


def uncapitalised(text: str) -> str:
    """Make the first letter small, for use inside a sentence. A surname keeps its capital.

    >>> uncapitalised("Gross head"), uncapitalised("Reynolds number")
    ('gross head', 'Reynolds number')
    """
    return text if text.startswith(_SURNAMES) else text[:1].lower() + text[1:]
