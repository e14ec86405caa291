"""Every table of the store, for the migrations and for copying."""

from mastermerge.store.schema import authorities, big_groups, console, decisions, deliveries, harvest, review, service
from mastermerge.store.schema.catalogue import metadata

__all__ = [
    "authorities",
    "big_groups",
    "console",
    "decisions",
    "deliveries",
    "harvest",
    "metadata",
    "review",
    "service",
]
