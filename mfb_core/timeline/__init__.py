"""Where each value lies in time, and in the calendar."""

from mfb_core.timeline.calendar import MONTHS, WEEKDAYS, months_of
from mfb_core.timeline.places import Timeline

__all__ = ["MONTHS", "WEEKDAYS", "Timeline", "months_of"]
