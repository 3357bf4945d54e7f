"""Formulas, units of measure, the catalogue of relations, fitting and scatter.

Nothing here knows about turbines. Start from `catalogue.catalogue()`, which holds every `Relation`.

Formulas
    functions       The functions that an equation may call. Add a new function here.
    formula         A formula as a tree, and its value.
    parsing         From the text of a formula to its tree.
    angles          Whether a sine works in degrees or in radians.
    terms           A formula multiplied out into a sum of power laws.
    substitution    One relation put into another.
    equation        An equation solved for its answer, with the root finder in `roots`.
Quantities
    units           Units of measure, with the ways to spell them in `unit_spellings`.
    quantities      Named quantities, such as head, and their units.
    numbers         Numbers rounded for print.
The catalogue
    relation        One equation with its source and its statistics.
    schema          The keys of a relation file, with its error messages in `schema_faults`.
    catalogue       Reads relation files, and finds everything by id.
Statistics
    built           Tables of built units.
    evidence        The range and the scatter of the built units behind a relation.
    fitting         Power laws fitted by least squares.
"""
