"""Titles. A title's value has up to three sections: "title proper : other title information / part"."""

import re
from zlib import crc32

from mastermerge.indices.numbering import SPELLED, designation, numbers_in
from mastermerge.indices.text import Values, fold, loose, words
from mastermerge.indices.vocabulary import ARTICLES, GENERIC_TITLE_WORDS, PART_WORDS, STOP_WORDS
from mastermerge.marc.record import DELIMITER

SUBTITLE, PART = " : ", " / "
MATCHKEY_LETTERS = 18
MOST_WORDS = 40

_DESIGNATION = re.compile(
    r"\[(?:sic|!|i\. ?e\.[^\]]*|by|microf\w+|electronic resource|(?:sound |video)recording|elektronische \w+)\]", re.I
)
_SEPARATOR = re.compile(r"[:;]\s|\s[:;]|：|[,.] (?=or,? |ou,? |oder,? )")
_RESPONSIBILITY = re.compile(
    r"\W*(?:by|(?:ed\w*|comp\w*|transl\w*|written|prepared)\.? by|(?:hrsg|herausgegeben|bearb\w*)\.? v|a cura di)\b"
)


def title(coded: str) -> Values:
    """The title, and each parallel title. A statement of responsibility is left out wherever it stands."""
    text, part = "", []
    for subfield in coded.split(DELIMITER)[1:]:
        code, value = subfield[0], subfield[1:]
        if code == "n":
            part += designation(value) or words(value)
        elif code == "p" or part:
            part += words(value.partition(" / ")[0])
        elif not text:
            text = value
        elif text.rstrip().endswith(("=", "/")) or value.startswith(("= ", "/ ")):
            text = f"{text} {value}"
        elif not _RESPONSIBILITY.match(value):
            text = f"{text} : {value}"
    if "[" in text:
        text = _DESIGNATION.sub(" ", text)
    ending = PART + " ".join(part[:MOST_WORDS]) if part else ""
    titles = [_sections(each) for each in text.partition(" / ")[0].split(" = ")]
    return tuple([each + ending for each in titles if each]) or _without_words(ending[len(PART) :] or text)


def _sections(text: str) -> str:
    proper, *other = _SEPARATOR.split(text, 1)
    proper_words = words(proper)
    other_words = words(other[0]) if other else []
    if not proper_words:
        proper_words, other_words = other_words, []
    if len(proper_words) > 1 and proper_words[0] in ARTICLES:
        del proper_words[0]
    if other_words:
        return _capped(proper_words) + SUBTITLE + _capped(other_words)
    return _capped(proper_words)


def _capped(folded: list[str]) -> str:
    """An endless title keeps its beginning and its end, where the issues of a series differ."""
    if len(folded) > MOST_WORDS:
        folded = folded[: MOST_WORDS - 10] + folded[-10:]
    return " ".join(folded)


def _without_words(text: str) -> Values:
    """A title may be nothing but signs, such as "?" or "§"."""
    return (signs,) if (signs := " ".join(text.rstrip(" /:;.").split()) or "".join(text.split())) else ()


def sections(value: str) -> tuple[str, str, str]:
    rest, _, part = value.partition(PART)
    proper, _, other = rest.partition(SUBTITLE)
    return proper, other, part


def _stem(folded: str) -> str:
    return loose("".join([word for word in folded.split() if word not in STOP_WORDS]) or folded.replace(" ", ""))


def matchkey(value: str) -> Values:
    """The first letters of the significant words: of the title proper, and of it together with the subtitle."""
    proper, other, _ = sections(value)
    key = _stem(proper[:80])
    if len(key) >= MATCHKEY_LETTERS or not other:
        return (key[:MATCHKEY_LETTERS],)
    return key, (key + _stem(other[:80]))[:MATCHKEY_LETTERS]


def stems(value: str) -> Values:
    """Tokens of which two forms of one title share at least one."""
    proper, other, part = sections(value)
    forms = {proper, f"{proper} {other}", f"{proper} {other} {part}", other or proper}
    return tuple({str(crc32(_stem(form).encode())) for form in forms})


def kind(value: str) -> Values:
    """ "generic" for titles that many unrelated works have, and "short" for those of one or two words."""
    proper, _, _ = value.partition(PART)
    significant = [word for word in proper.split(" ", 9) if word not in STOP_WORDS and word != ":"]
    if significant and GENERIC_TITLE_WORDS.issuperset([word for word in significant if not word.isdigit()]):
        return ("generic",)
    return (
        ("short",)
        if len(significant) < 3 and len(proper) < (30 if proper.isascii() else 6 * len(significant) + 2)
        else ()
    )


def numbers(value: str) -> Values:
    folded = value.partition(PART)[0].split()
    if (
        SPELLED.keys().isdisjoint(folded)
        and PART_WORDS.isdisjoint(folded)
        and "".join(folded).replace(":", "").isalpha()
    ):
        return ()
    return tuple(numbers_in(folded))


def part_title(text: str) -> Values:
    return (folded,) if (folded := fold(text.partition(" / ")[0])) else ()
