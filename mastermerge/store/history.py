"""What can happen to a master. The values are stored."""

from enum import IntEnum


class Event(IntEnum):
    """Each comes with a list of numbers: of masters for ABSORBED and RETIRED, else of records."""

    CREATED = 0
    RESTORED = 1
    GAINED = 2
    LOST = 3
    DELETED = 4
    OVERWRITTEN = 5
    ABSORBED = 6
    RETIRED = 7
    REBUILT = 8


Events = list[tuple[Event, list[int]]]
