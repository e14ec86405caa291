"""The console: pages for cataloguers, the same actions as JSON, and the gate that every request passes."""
