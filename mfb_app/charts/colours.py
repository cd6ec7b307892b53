"""Colours and marks that work on a light and on a dark page."""

# After Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, PINK, GOLD = "#2187c6", "#d55e00", "#009e73", "#cc79a7", "#e69f00"
GREY = "#8a8f98"
FAINT = "rgba(138,143,152,0.36)"
PALETTE = (BLUE, ORANGE, GREEN, PINK, GOLD)
DASHES = ("solid", "dash", "dot", "dashdot", "longdash")
SYMBOLS = ("circle", "square", "diamond", "triangle-up", "star")
DIVERGING = [[0, "#0072b2"], [0.5, "#e9e9e9"], [1, ORANGE]]
#: Over a stretch. With its outline, it shows on a dark page too.
SHADE = "rgba(86,180,233,0.3)"
