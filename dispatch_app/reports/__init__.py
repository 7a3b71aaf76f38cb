"""What a plan is turned into: maps, driver sheets, the Excel export and JSON."""
