"""How large and how deep input may be. Each limit is far above anything that a library sends."""

MIB = 1 << 20

RECORD_BYTES = 32 * MIB
ELEMENT_DEPTH = 100
FAULTS_IN_A_ROW = 10_000
MARKS_IN_A_ROW = 1000
ARCHIVE_DEPTH = 6
EXPANSION_RATIO = 300
EXPANSION_FREE_BYTES = 128 * MIB
"""A delivery may always expand to this much, whatever the ratio."""

KEPT_OF_OVERSIZE = 1 << 16
OVERSIZE = (
    f"it is larger than the limit of {RECORD_BYTES // MIB} MiB for one record, "
    f"so only its first {KEPT_OF_OVERSIZE >> 10} KiB are kept"
)
