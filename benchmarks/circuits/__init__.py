"""The circuit engine on public instances, beside didppy, CP-SAT and OR-Tools routing."""
