"""The standard diagnostics with which SRU refuses a request."""

from enum import IntEnum


class Cause(IntEnum):
    """The numbers of the list info:srw/diagnostic/1."""

    TEMPORARILY_UNAVAILABLE = 2
    UNSUPPORTED_OPERATION = 4
    UNSUPPORTED_VERSION = 5
    UNSUPPORTED_PARAMETER_VALUE = 6
    MISSING_PARAMETER = 7
    UNSUPPORTED_PARAMETER = 8
    QUERY_SYNTAX = 10
    QUERY_TOO_LONG = 12
    PARENTHESES = 13
    QUOTES = 14
    UNSUPPORTED_CONTEXT_SET = 15
    UNSUPPORTED_INDEX = 16
    UNSUPPORTED_RELATION = 19
    UNSUPPORTED_RELATION_MODIFIER = 20
    RELATION_AND_INDEX = 22
    EMPTY_TERM = 27
    UNSUPPORTED_MASK = 28
    MASKED_WORD_TOO_SHORT = 29
    TOO_MANY_MASKS = 30
    UNSUPPORTED_ANCHOR = 31
    INVALID_TERM = 36
    TOO_MANY_BOOLEANS = 38
    UNSUPPORTED_PROXIMITY = 39
    UNSUPPORTED_BOOLEAN_MODIFIER = 46
    MASK_POSITION = 49
    PARTIAL_RESULTS = 59
    POSITION_OUT_OF_RANGE = 61
    UNKNOWN_SCHEMA = 66
    UNSUPPORTED_PACKING = 71
    UNSUPPORTED_XPATH = 72
    UNSUPPORTED_SORT = 80
    UNSUPPORTED_STYLESHEET = 110


class Diagnostic(Exception):
    """The message is for people. The details are for programs: mostly the name or the limit in question."""

    def __init__(self, cause: Cause, message: str, details: object = "") -> None:
        super().__init__(message)
        self.cause = cause
        self.details = str(details)[:200]
