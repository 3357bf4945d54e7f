"""Text divided between the faces of STIX and the letters that STIX lacks."""

from functools import cache
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

from nomogen.drawing.type.characters import cleaned, clusters
from nomogen.drawing.type.fonts import Face, has_glyph
from nomogen.drawing.type.letter import Letter

if TYPE_CHECKING:
    from nomogen.drawing.type.font_file import FontFile


class Piece(NamedTuple):
    """A stretch of text in one font: a face of STIX, or the font of its `letters` if it has any."""

    text: str
    face: Face
    letters: tuple[Letter, ...] = ()


def pieces(text: str, face: Face, own: "FontFile | None") -> list[Piece]:
    """Split a text wherever its font must change. `own` is the user's font."""
    if not text:
        return []
    if _is_plain(text, face):
        return [Piece(text, face)]
    singles = (_piece(cluster, face, own) for cluster in clusters(cleaned(text)))
    found = []
    for _, group in groupby(singles, lambda p: (p.face, p.letters and p.letters[0].font)):
        texts, faces, letters = zip(*group, strict=True)
        found.append(Piece("".join(texts), faces[0], sum(letters, ())))
    return found


def boxed(text: str, own: "FontFile | None") -> list[str]:
    """The stretches of `text` that print as empty boxes."""
    if _is_plain(text, "regular"):
        return []
    letters = (
        letter for piece in pieces(text, "regular", own) for letter in piece.letters or [None]
    )
    stretches = groupby(letters, lambda letter: letter and letter.is_box)
    return [
        "".join(box.text for box in boxes if box) for are_boxes, boxes in stretches if are_boxes
    ]


def _is_plain(text: str, face: Face) -> bool:
    """Whether the face prints every character as it is. Nearly all text is plain."""
    if text.isascii():
        return text.isprintable()
    return all(_stands_alone(character, face) for character in set(text))


@cache
def _stands_alone(character: str, face: Face) -> bool:
    is_in_face = has_glyph("regular", character) and has_glyph(face, character)
    return is_in_face and clusters(cleaned(f"x{character}")) == ["x", character]


def _piece(cluster: str, face: Face, own: "FontFile | None") -> Piece:
    """One cluster as a piece. The regular face stands in for symbols that the others lack."""
    if len(cluster) == 1 and has_glyph("regular", cluster):
        return Piece(cluster, face if has_glyph(face, cluster) else "regular")
    from nomogen.drawing.type.fallback import letter_for

    return Piece(cluster, face, (letter_for(cluster, face, own),))
