"""Parts of a series: rolling windows, and stretches of every length."""
