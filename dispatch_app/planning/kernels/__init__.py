"""Compiled code of the schedule and the fleet search. Stop 0 is the depot; a route begins and ends there."""
