"""What the handbook says: the prose of text/, with its numbers and tables worked out.

- `chapters`: the entry point. It orders the chapters, places the figures and names the tables.
- `prose`: reads the markup of the prose into blocks.
- `values`: the numbers and references that the prose names in braces.
- `examples`, `ten_flows`: the calculations of the worked examples.
- `guide_tables`, `example_tables`, `case_tables`, `symbol_tables`, `energy_form`, `appendices`:
  the computed tables.
- `cells`, `flywheel`: how numbers, heads and formulas are written in all of these.
"""
