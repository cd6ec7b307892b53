"""The dashboard and the command line, over mfb_core."""

# The same as mfb_core's, whose imports `mfb --version` should not wait for.
__version__ = "1.4.0"
