"""Master data as tables that can be typed into, checked and imported."""
