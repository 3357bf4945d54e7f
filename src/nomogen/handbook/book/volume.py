"""The handbook: its covers, its front matter and its chapters, put together."""

from functools import partial

from nomogen.handbook.book.contents import contents_and_lists
from nomogen.handbook.book.covers import cover, title_page
from nomogen.handbook.content.chapters import body, reader
from nomogen.handbook.edition import Edition
from nomogen.handbook.layout.document import Document
from nomogen.handbook.layout.stamp import Typeset


def typeset(edition: Edition) -> Typeset:
    """Typeset the handbook, with an empty box for each figure.

    It needs only the figures' sizes, so it can run while they are being drawn.
    """
    document = Document(body(edition), edition.options, edition.title, edition.organisation)
    imprint, *opening = map(reader(edition).chapter, ("imprint", "preface", "symbols"))
    covers = (partial(cover, edition), partial(title_page, edition, imprint))
    return document.to_pdf(covers, [*opening, *contents_and_lists(opening, document.marks)])
