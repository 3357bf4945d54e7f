"""The handbook, the field sheets and the calculation sheets, set with ReportLab.

    prose in text/  →  content/  →  blocks  →  layout/  →  PDF

- `edition`, `own_edition`: what an edition holds, by default or from a project file.
- `blocks`, `inline`: the headings, paragraphs, tables and figures of a chapter, and their text.
- `content/`: reads the prose into blocks, and works out its numbers and tables.
- `layout/`: sets blocks in type and divides them into pages.
- `book/`: the two volumes, with the cover and the contents.
- `sheets/`: the calculation sheet of one site.
- `where_clause`, `other_units`: the note under an equation, and its advice for other units.
- `titles`: the chapters' titles.
"""
