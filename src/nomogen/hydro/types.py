"""The types of turbine, by id, and their families."""

TYPE_NAMES = {
    "bulb": "bulb",
    "tubular": "tubular",
    "crossflow": "cross-flow",
    "kaplan": "Kaplan",
    "francis": "Francis",
    "pelton": "Pelton",
    "turgo": "Turgo",
}

# The register of US units gives the family of a unit, but not its type within the family.
FAMILIES = {
    "propeller": ("bulb", "tubular", "kaplan"),
    "francis": ("francis",),
    "impulse": ("pelton", "turgo", "crossflow"),
}
FAMILY_OF = {turbine: family for family, members in FAMILIES.items() for turbine in members}
