"""The desktop window. `app.run_window` opens it."""
