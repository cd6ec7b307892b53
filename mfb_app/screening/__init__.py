"""One recipe on many series: the candidates, the run, and its words, table, map and report."""
