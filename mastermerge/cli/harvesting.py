"""The command that harvests sources."""
