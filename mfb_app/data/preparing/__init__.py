"""From a table and a selection to the series that is tested."""
