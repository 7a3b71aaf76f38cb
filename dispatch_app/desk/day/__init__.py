"""The day in the window, and each change to it by hand."""
