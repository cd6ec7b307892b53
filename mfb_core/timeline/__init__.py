"""Where each value lies in time, and in the calendar."""

from mfb_core.timeline.calendar import MONTHS
from mfb_core.timeline.places import Timeline

__all__ = ["MONTHS", "Timeline"]
