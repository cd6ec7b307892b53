"""From a series and settings to results, for the pages, the report and the command line alike."""
