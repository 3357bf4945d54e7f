"""Charts on graph paper. A chart's file becomes a `Plot` of plain values, and then a scene.

    compose       the entry points `plot`, `compose` and `account`, which choose the kind of chart
    application/  where each type of turbine is used
    energy/       flow duration, efficiency and yearly energy
    experience/   relations with the built units behind them, and boundaries
    site          the reader's site, marked on a chart
    phrases       wording that charts and captions share
    deduction     the values that follow from others through relations
    variable      what an axis measures, and in which units
    plot/         a chart as plain values, and its drawing on paper or on matplotlib Axes

Imports run down this list.
"""
