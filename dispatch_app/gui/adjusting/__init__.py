"""Changing the plan by hand: by dragging, by menu and by keyboard."""
