"""Text files as people save them."""

import codecs

from mastermerge.errors import InputError

# The UTF-32 marks come first, because one of them begins with a UTF-16 mark.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


def wide_encoding(head: bytes) -> str | None:
    """The form of UTF-16 or UTF-32 that a text's first bytes show, with a byte-order mark or without."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    sample = head[:256]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if odd * 4 > len(sample) and even * 8 < odd:
        return "utf-16-le"
    if even * 4 > len(sample) and odd * 8 < even:
        return "utf-16-be"
    return None


def decode_text(data: bytes, name: str, fallback: str | None = None) -> str:
    """UTF-8, UTF-16 or UTF-32, else the fallback, without a byte-order mark and with plain line ends."""
    encoding = wide_encoding(data) or "utf-8"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if fallback is None or encoding != "utf-8":
            line = data[: error.start].count(b"\n") + 1
            raise InputError(f"{name}, line {line}, is not {encoding.upper()} text; save it as UTF-8.") from None
        text = data.decode(fallback, "replace")
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
