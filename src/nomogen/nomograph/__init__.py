"""The nomograph engine: from any equation to an alignment chart or a network chart.

`compose.compose` is the entry point. The work runs through these parts, in this order:

1. `spec` reads the file, and says which relations to solve.
2. `problem_setup` chooses the range of every scale, with the help of `survey` and `ranges`.
   The result is a `problem.Problem`, made of `variables`.
3. `forms` finds the ways in which the equation can be drawn.
4. `layout` places each of them on the page, and keeps the one that reads best: a `Diagram`.
   `layout.best_form.best_diagram` explains the choice.
5. `lettering` draws its ticks, headings, example, key and notes.

`attempts` runs steps 2 to 4, and words the refusal if nothing can be drawn. Another package can
draw its own kind of nomograph by passing a `ProblemSpec` and `PageExtras` to `compose.draw`.

Lengths are in mm, with y upward, and type sizes are in points. The printed page uses plainer words
than the code: it calls an isopleth a "stroke", and a pivot line a "turning line".
"""
