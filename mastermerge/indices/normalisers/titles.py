"""Titles. A title's value has up to three sections: "title proper : other title information / part"."""

import re
from functools import lru_cache
from itertools import pairwise

from mastermerge.indices.normalisers.numbering import OPEN_RANGE, designation, numbers_in
from mastermerge.indices.normalisers.registry import normaliser
from mastermerge.indices.normalisers.text import verbatim
from mastermerge.indices.values import Values
from mastermerge.marc.record import DELIMITER
from mastermerge.vocabulary.folding import fold, old_spelling, words
from mastermerge.vocabulary.words import Vocabulary

SUBTITLE, PART = " : ", " / "
MATCHKEY_LETTERS = 18
MOST_WORDS = 50
_LONG_WORD = 6

_REMARK = r"(?i)\[(?:!|i\. ?e\.[^\]]*|{title_remarks:written})\]"
_UNSPACED = re.compile("[\u0e00-\u0eff\u3040-\u9fff]")
_FIGURE = re.compile(r"\d")
_SPELLED_SIGNS = {"&c": "etc", "++": "plusplus", "C#": "C sharp", "♯": " sharp", "♭": " flat"}
_SIGNS = re.compile("|".join(map(re.escape, _SPELLED_SIGNS)))
_SEPARATOR = r"[:;]\s|\s[:;]|：|[,.] (?={alternative_title_words:written},? )"
_RESPONSIBILITY = r"\W*{responsibility_phrases:written}\b"


@normaliser(joins=True, coded=True, quoted=True)
def title(coded: str, vocabulary: Vocabulary) -> Values:
    """The title, and each parallel title. A statement of responsibility is left out wherever it stands."""
    text, part = "", []
    for subfield in coded.split(DELIMITER)[1:]:
        code, value = subfield[0], subfield[1:]
        if code == "n":
            part += [] if OPEN_RANGE.search(value) else designation(value, vocabulary) or words(value)
        elif code == "p" or part:
            part += words(value.partition(" / ")[0])
        elif not text:
            text = value
        elif text.rstrip().endswith(("=", "/")) or value.startswith(("= ", "/ ")):
            text = f"{text} {value}"
        elif not vocabulary.regex[_RESPONSIBILITY].match(value):
            text = f"{text} : {value}"
    text = _SIGNS.sub(lambda sign: _SPELLED_SIGNS[sign[0]], text)
    if "[" in text:
        text = vocabulary.regex[_REMARK].sub(" ", text.replace(" [by] ", " / "))
    ending = PART + " ".join(part[:MOST_WORDS]) if part else ""
    titles = [_sections(each, vocabulary) for each in _before_responsibility(text).split(" = ")]
    return tuple([each + ending for each in titles if each]) or _without_words(ending[len(PART) :] or text)


def _before_responsibility(text: str) -> str:
    title, slash, rest = text.partition(" / ")
    # A slash before a number belongs to the title: "Report 2003 / 2004".
    return text if slash and rest[:1].isdigit() else title


def _sections(text: str, vocabulary: Vocabulary) -> str:
    proper, *other = vocabulary.regex[_SEPARATOR].split(text, 1)
    proper_words = words(proper)
    other_words = words(other[0]) if other else []
    if not proper_words:
        proper_words, other_words = other_words, []
    if len(proper_words) > 1 and proper_words[0] in vocabulary.articles:
        del proper_words[0]
    if other_words:
        room = max(MOST_WORDS - len(proper_words), 4)
        return _capped(proper_words, MOST_WORDS, vocabulary) + SUBTITLE + _capped(other_words, room, vocabulary)
    return _capped(proper_words, MOST_WORDS, vocabulary)


def _capped(folded: list[str], most: int, vocabulary: Vocabulary) -> str:
    """Cut a very long title, but keep the numbers in the rest: the issues of a series differ in those."""
    if len(folded) > most:
        folded = folded[:most] + numbers_in(folded[most:], vocabulary)[:8]
    return " ".join(folded)


def _without_words(text: str) -> Values:
    """A title may be nothing but signs, such as "?" or "§"."""
    return (signs,) if (signs := " ".join(text.rstrip(" /:;.").split()) or "".join(text.split())) else ()


def sections(value: str) -> tuple[str, str, str]:
    rest, _, part = value.partition(PART)
    proper, _, other = rest.partition(SUBTITLE)
    return proper, other, part


def _stem(folded: str, vocabulary: Vocabulary) -> str:
    significant = [vocabulary.spelled.get(word, word) for word in folded.split() if word not in vocabulary.stop_words]
    return old_spelling("".join(significant) or folded.replace(" ", ""))


@normaliser()
def matchkey(value: str, vocabulary: Vocabulary) -> Values:
    """The first letters of the significant words: of the title proper, and of it together with the subtitle."""
    proper, other, _ = sections(value)
    key = _stem(proper[:80], vocabulary)
    if len(key) >= MATCHKEY_LETTERS or not other:
        return (key[:MATCHKEY_LETTERS],)
    return key, (key + _stem(other[:80], vocabulary))[:MATCHKEY_LETTERS]


@normaliser("title_stems")
def stems(value: str, vocabulary: Vocabulary) -> Values:
    """The first three letters of each significant word, which most misspellings leave alone."""
    proper, other, part = (
        " ".join([_word_stem(word, vocabulary) for word in section.split() if word not in vocabulary.stop_words])
        for section in sections(value)
    )
    return (f"{proper or value}{SUBTITLE}{other} {part}",)


@normaliser()
def long_words(value: str) -> Values:
    """The two longest words, which a title mostly keeps when its beginning is cut, moved or misspelt."""
    long = {word for word in value.split(" ", 20)[:20] if len(word) >= _LONG_WORD and word.isalpha()}
    return tuple([old_spelling(word) for word in sorted(sorted(long), key=len, reverse=True)[:2]])


@lru_cache(4096)
def _word_stem(word: str, vocabulary: Vocabulary) -> str:
    return vocabulary.spelled.get(word) or (old_spelling(word)[:3] if word.isascii() and word.isalpha() else word)


@normaliser("title_kind", gives=["generic", "short", "medium", "long"])
def kind(value: str, vocabulary: Vocabulary) -> Values:
    """How well the title alone tells one publication from another: generic, short, medium or long."""
    significant = [word for word in value.split(" ", 16)[:16] if word not in vocabulary.stop_words and word not in ":/"]
    if significant and all(word in vocabulary.generic_title_words or word.isdigit() for word in significant):
        return ("generic",)
    length = len(significant) if value.isascii() else max(len(significant), len(_UNSPACED.findall(value)) // 3)
    return ("short" if length < 3 else "medium" if length < 6 else "long",)


@normaliser("title_numbers")
def numbers(value: str, vocabulary: Vocabulary) -> Values:
    """The numbers in the title proper, and those in the subtitle that follow a word like "no."."""
    if not _FIGURE.search(value):
        return ()
    proper, other, _ = sections(value)
    designated = [number for word, number in pairwise(other.split()) if word in vocabulary.part_words]
    return verbatim(" ".join(numbers_in(proper.split() + designated, vocabulary)))


@normaliser(joins=True, quoted=True)
def part_title(text: str) -> Values:
    return (folded,) if (folded := fold(re.split(" [/=] ", text)[0])) else ()


# Romanised words are spelt too freely to count. Their accents and marks give them away.
_CAPITALISED = re.compile(r"[A-ZÀ-Þ](?<![^\s\[(\"'].)[a-zß-ÿ]{3,}(?![^\s,.:;/=?!)\]\"'’-])").findall
_QUARTER = re.compile(r"[NS][EW]\b(?<!\w..)").findall
_QUALIFIER = re.compile(r"\(([^()]*)\)\W*$")


@normaliser(joins=True, quoted=True)
def title_names(text: str) -> Values:
    """The words with a capital. In most languages they are names, which are copied with care."""
    quarters = [] if text.isupper() else _QUARTER(text[:400])
    return tuple(words(" ".join(_CAPITALISED(text[:400])[:12] + quarters)))


@normaliser(quoted=True)
def qualifier(text: str, vocabulary: Vocabulary) -> Values:
    """What stands in brackets after a serial's uniform or key title, apart from the carrier."""
    found = _QUALIFIER.search(text)
    parts = [part for part in map(fold, found[1].split(":")) if part] if found else []
    carrier = vocabulary.regex[r"^(?:{carriers}|{print_words})\b"]
    return verbatim(" ".join([part for part in parts if not carrier.match(part)]))


@normaliser(joins=True, quoted=True)
def host_title(text: str, vocabulary: Vocabulary) -> Values:
    """For each parallel title, the words that tell one journal from another: not "Journal", and not "J."."""
    found: Values = ()
    for each in text.split(" = ")[:4]:
        folded = [word for word in words(each.partition(" / ")[0]) if word not in vocabulary.stop_words]
        telling = [word for word in folded if len(word) > 1 and word not in vocabulary.periodical_words]
        found += verbatim(" ".join((telling or folded)[:6]))
    return found


@normaliser(joins=True, gives=["yes"])
def parallel_title(text: str) -> Values:
    return ("yes",) if " =" in text else ()
