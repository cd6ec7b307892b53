"""The dashboard and the command line, over mfb_core."""
