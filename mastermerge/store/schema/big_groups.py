"""The tables of the big candidate groups."""

from sqlalchemy import Boolean, Column, Index, LargeBinary, Table, Text

from mastermerge.store.schema.catalogue import Number, key, metadata, required

# The keys that many index sets share, or once shared.
big_groups = Table(
    "big_groups",
    metadata,
    key("id"),  # the key without its sign, since the queue takes only positive numbers
    required("key"),
    required("key_name", Text),
    Column("rules", Number),  # the fingerprint of the profile that it was filed under; before that, null from here on
    Column("through", Number),  # every index set of the group up to this number is filed
    Column("filed", Number),  # how many are, with those that have been deleted since
    Column("filed_at_first", Number),  # how many were when the dividers were chosen
    Column("entries", LargeBinary),
    Index("big_groups_by_key", "key", unique=True),
)

# What an index set is compared with in a big group, if it is in the group's crowd or has very many candidates.
partners = Table(
    "partners",
    metadata,
    key("description"),
    key("key"),
    required("crowded", Boolean),
    Column("older", LargeBinary),  # the numbers of the older index sets; null until the group is divided
    Index("partners_by_key", "key"),
    sqlite_with_rowid=False,
)
