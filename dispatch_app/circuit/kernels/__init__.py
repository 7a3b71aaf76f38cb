"""The engine's compiled loops. They share a folder because they call each other."""
