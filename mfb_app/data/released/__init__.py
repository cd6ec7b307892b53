"""The forms in which releases offered what the other folders do. None of those imports this one."""
