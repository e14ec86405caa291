"""The tables of the harvester."""
