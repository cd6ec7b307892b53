"""The classroom's lessons, a module each."""
