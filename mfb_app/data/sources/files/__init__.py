"""From a file's bytes to a table: format, cells, then where the table lies among them."""
