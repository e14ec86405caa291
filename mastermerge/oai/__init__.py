"""OAI-PMH, in and out."""
