"""The styles of the text output.

Blue against orange survives every common colour blindness, and each kind also differs in lightness
or in having a background. Where there is one, the text colour is set too, so that the terminal's own
background does not matter.
"""

SAME = "color(32)"
SIMILAR = "color(16) on color(153)"
DIFFERENT = "color(16) on color(214)"
GAP = "color(231) on color(242)"
CONSERVED = "color(231) on color(25)"

# From near to far.
SHADES = (
    *(f"color(16) on color({shade})" for shade in (231, 195, 153, 117, 75)),
    *(f"color(231) on color({shade})" for shade in (26, 19)),
)

HEADING = "bold"
QUIET = "dim"

# A diff's signs say what its colours do, so it keeps the colours that its readers know.
DELETED = "red"
INSERTED = "green"
PLACE = "cyan"
