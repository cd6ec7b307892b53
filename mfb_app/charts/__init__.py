"""From results to plotly figures that work on a light and on a dark page."""
