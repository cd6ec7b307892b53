"""What a series that is not white noise holds: a file a kind of finding, and their selection."""
