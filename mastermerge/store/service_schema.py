"""The tables of the unattended service."""
