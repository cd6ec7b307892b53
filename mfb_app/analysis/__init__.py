"""From a series and settings to results. Nothing here words or formats them."""
