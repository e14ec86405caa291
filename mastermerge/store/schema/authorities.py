"""The table of authority records. Their originals are kept as any record's are."""

from sqlalchemy import Column, LargeBinary, Table

from mastermerge.store.schema.catalogue import key, metadata

# What masters and matching need of each authority record: an `Authority`, packed. Empty once it is deleted.
authorities = Table("authorities", metadata, key("record"), Column("body", LargeBinary, nullable=False))
