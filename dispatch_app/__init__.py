"""Dispatch plans a distribution firm's day."""
