"""Charts of relations and of the built units behind them.

curves          `plot`, for the forms "curves" and "agreement"
boundary        `plot`, for the form "boundary"

file_keys       the keys of their files
defaults        the relations, axes and held values, where a file does not give them
content         `ChartContent`: the curves, units, bands and axes of one chart
traces          `Trace`: one curve, with its relation and its span
sampling        any function as lines on log paper
series_styles   the pen and the marker of each curve
built_units     built units as series of markers
bands           the ±1σ band about a curve
no_value        the marks where a relation has no answer
panels          the curves and axes of each panel

legend_entries  the entries of the legend
equation_table  the table of equations under a chart
footnotes       the notes under the table
omissions       the notes on what log paper cannot show
"""
