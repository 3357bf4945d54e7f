"""Design sheets: one isopleth through power and head gives all the main figures of a turbine type.

A design sheet is a nomograph file with a `design` key. The engine in `nomograph` draws it, and this
package supplies everything that is particular to it:

- `spec`: what the sheet solves, from the type's route in `hydro.design_route`.
- `notes`: the words under the scales. **Add a note for every design sheet there.** A note for one
  sheet goes under `notes` in its own file, such as nomograms/bulb-design.toml.
- `compose`: the entry point. It hands both to the engine, with a sketch of the turbine.
"""
