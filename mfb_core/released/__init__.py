"""What is kept only because a release had it. Nothing new should build on it."""

from mfb_core.released.patterns import as_findings

__all__ = ["as_findings"]
