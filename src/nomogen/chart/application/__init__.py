"""Application charts, which show as zones where each type of turbine is used.

envelope_chart  the chart of envelopes around built units, by head and flow or power
direct_drive    Arndt's chart for small units that drive a generator directly
layout          either chart on paper. It uses:
  key_maps        the key, which has a small map of each zone
  names           the names of zones, edges and lines
  name_places     the places where a name could stand, best first
name_tags       the names of zones and lines on a caller's Axes
zones           `Zone`, the style of each type, and the tints and outlines
"""
