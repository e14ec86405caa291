"""The commands of the unattended service."""
