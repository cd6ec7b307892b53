"""From a column of cells to dates or numbers."""
