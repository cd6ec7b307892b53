"""Where each value lies in time, and in the calendar."""
