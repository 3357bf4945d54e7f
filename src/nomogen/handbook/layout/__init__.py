"""Setting blocks in type, and dividing them into the pages of a PDF.

A chapter passes through these modules in turn:

1. `numbering` numbers the figures, tables and equations.
2. `compositor` turns the blocks into strips (see `strip`), each about one line high. It uses
   `paragraphs`, `tables` with `column_widths`, `equations` with `equation_boxes`, and `captions`.
3. `makeup` chooses the strips and figures for each page. `galley` tells it how much text fits.
4. `leaves` gives each strip and figure its position on its page.
5. `document` paints the pages through `press`, and adds running heads and bookmarks.
6. `stamp` puts each figure's own PDF into the box that was left for it.

`styles` has the sizes of type, and `letter_fonts` the letters that STIX lacks.

Lengths are in points unless they are marked as mm, or as ems, which are multiples of the size of
the type. A "measure" is the width available to a line. "Leading" is the distance from one baseline
to the next. The "text block" is the area inside the margins. The sizes and spaces are matters of
appearance, and follow no standard.
"""
