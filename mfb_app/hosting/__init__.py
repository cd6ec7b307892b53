"""What the sessions of one server share: its process, its memory and their turns."""
