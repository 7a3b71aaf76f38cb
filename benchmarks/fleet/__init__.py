"""The fleet search against best known values and against other solvers."""
