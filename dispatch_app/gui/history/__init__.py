"""Saved days, and their figures by month."""
