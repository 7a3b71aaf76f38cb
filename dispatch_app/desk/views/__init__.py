"""What the window shows of a day and its plan, as plain data."""
