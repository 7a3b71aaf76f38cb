"""Master data: its editor, the guide for a new firm, and backups."""
