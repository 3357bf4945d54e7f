"""What Unicode says of text, whatever the font: what makes one letter, and where lines break."""

import re
import unicodedata
from collections.abc import Iterator

# The patterns are compiled only when used: that takes milliseconds, and few runs need them.

# The scripts of India, Tibet and South-East Asia, whose letters join or change places. Thai and
# Lao are not among them: only their marks need more than a font.
_SHAPED = (
    "[\u0900-\u0dff\u0f00-\u109f\u1700-\u18af\u1900-\u1aaf\u1b00-\u1c4f\ua800-\uab00"
    "\uabc0-\uabff\U00011000-\U00011fff\u0e31\u0e33-\u0e3a\u0e47-\u0e4e\u0eb1\u0eb3-\u0ebc"
    "\u0ec8-\u0ece]"
)
_JOINERS = "\u200c\u200d"
_INVISIBLE = f"[{_JOINERS}\u034f\ufe00-\ufe0f\U000e0100-\U000e01ef]"
# Normalising would swap these forms of Han characters, which are kept for names, for common ones.
_NOT_A_NAME_FORM = "[^\uf900-\ufaff]+"
_NEVER_FIRST = "ーゝゞヽヾ々〜ぁぃぅぇぉっゃゅょゎァィゥェォッャュョヮヵヶ-–—"


def cleaned(text: str) -> str:
    """Put text on one line, join accents to their letters, and drop hidden control codes."""
    kept: list[str] = []
    for character in re.sub(
        _NOT_A_NAME_FORM, lambda part: unicodedata.normalize("NFC", part[0]), text
    ):
        category = unicodedata.category(character)
        if category in ("Cc", "Zl", "Zp"):
            kept.append(" ")
        elif category != "Cf" or (character in _JOINERS and kept and needs_shaping(kept[-1])):
            kept.append(character)
    return "".join(kept)


def clusters(text: str) -> list[str]:
    """Split text into clusters: each is a character with the marks that follow it.

    >>> [len(cluster) for cluster in clusters("e\u0323\u0302m")]
    [3, 1]
    """
    found: list[str] = []
    for character in text:
        is_mark = character in _JOINERS or unicodedata.category(character).startswith("M")
        if is_mark and found and not found[-1].isspace():
            found[-1] += character
        else:
            found.append(character)
    return found


def visible(cluster: str) -> str:
    """The cluster without the codes that only ask for a variant of a character."""
    return re.sub(_INVISIBLE, "", cluster)


def needs_shaping(text: str) -> bool:
    """Whether it would be misspelt if its characters were set one by one, from left to right."""
    return bool(re.search(_SHAPED, text)) or any(
        unicodedata.bidirectional(character) in ("R", "AL") for character in text
    )


def is_wide(character: str) -> bool:
    """Whether a character is a full em wide, as are those of Chinese, Japanese and Korean."""
    return unicodedata.east_asian_width(character) in "WF"


def is_unspaced(text: str) -> bool:
    """Whether any of it is Chinese or Japanese, which have no spaces at which to break a line."""
    return not text.isascii() and any(
        is_wide(character) and not "가" <= character <= "힣" for character in text
    )


def may_break(before: str, after: str) -> bool:
    """Whether a line may break between two clusters of one word.

    Punctuation stays with what it opens or closes.
    """
    return (
        is_unspaced(before + after)
        and unicodedata.category(before[0]) not in ("Ps", "Pi", "Zs")
        and unicodedata.category(after[0]) not in ("Pe", "Pf", "Po", "Zs")
        and after[0] not in _NEVER_FIRST
    )


def unbreakable(word: str) -> Iterator[str]:
    """Split a word into the pieces between which a line may break.

    >>> list(unbreakable("三峡（左岸）700MW"))
    ['三', '峡', '（左', '岸）', '700MW']
    """
    piece = last = ""
    for cluster in clusters(word) if is_unspaced(word) else [word]:
        if piece and may_break(last, cluster):
            yield piece
            piece = ""
        piece, last = piece + cluster, cluster
    yield piece
