"""Turbines: their types, where each is used, their size and their energy. Nothing here draws.

Heads and lengths are in m, flows in m³/s, power in kW and speeds in rpm. A duty is a head with a
power or a flow, for one unit. An argument named `turbine` is the id of a type, such as "bulb".

Entry points
    sizing/         From a site to the diameter, speed and setting of each type: `size`.
    energy/         From a river's record to design flow, units and yearly energy: `study`.
    design_route    A type's default method as relations, from which its design sheet is drawn.
Which type suits
    types           The types and their families.
    designs         Modern built designs, and those nearest to a site.
    envelopes       The region of head and flow in which each type is used; `outline` is its shape.
    ranking         The order of the types that suit a site.
Practice
    rules           Published constants, from data/rules.toml.
    synchronous     Synchronous speeds and generator poles.
Errors against built units
    accuracy        Diameter and speed of bulb, tubular and cross-flow units.
    speed_accuracy  Speed of Francis, Kaplan and Pelton units.
    type_accuracy   The choice of type.
"""
