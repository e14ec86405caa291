"""Every table of the store, for the migrations and for copying."""

from mastermerge.store import console_schema, harvest_schema, service_schema
from mastermerge.store.schema import metadata

__all__ = ["console_schema", "harvest_schema", "metadata", "service_schema"]
