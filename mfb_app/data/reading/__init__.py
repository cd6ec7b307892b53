"""From columns of cells to a table, with its dates found and its series named."""
