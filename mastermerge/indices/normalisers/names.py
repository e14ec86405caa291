"""Persons and corporate bodies."""

import re
from functools import lru_cache

from mastermerge.indices.normalisers.registry import normaliser
from mastermerge.indices.values import Values
from mastermerge.marc.record import DELIMITER
from mastermerge.vocabulary.folding import fold, loose, words
from mastermerge.vocabulary.words import Vocabulary

# Who owned, bound or gave one copy says nothing about the edition.
_OF_ONE_COPY = "(?i)" + DELIMITER + r"(?:5|4(?:fmo|own|dnr|ins|bnd|ann)|e\W*{copy_roles:written})"
_NAMED = (
    r"(?:(?:[^\s;]+ ){0,4}?(?i:{by_words:written}) (?<![A-Z]. )|[^\s;]+: )??"
    r"((?:[^\W\da-z][\w'.-]* ){1,3}[^\W\d][\w'-]+)(?=\s*(?:$|[.,;(=&]|{and_words:written} ))"
)
# `translate` is slow for a letter that its table lacks, so these tables hold all of ASCII.
_ASCII = {code: code for code in range(128)}
_SOUNDS = _ASCII | str.maketrans("cqzwjy", "kksvii")
_NO_VOWELS = _ASCII | str.maketrans("", "", "aeiou")
_DOUBLED = re.compile(r"(\D)(?=\1)")


@normaliser(joins=True, coded=True, quoted=True)
@lru_cache(4096)
def person(coded: str, vocabulary: Vocabulary) -> Values:
    """ "surname, forenames", or the name as it stands if it is not inverted."""
    name, *others = coded.split(DELIMITER)[1:] or [f"a{coded}"]  # The value of another index has no codes.
    if name[0] != "a" or (others and vocabulary.regex[_OF_ONE_COPY].search(coded)):
        return ()
    surname, _, forenames = name[1:].partition(",")
    for other in others:
        if other[0] == "D":
            forenames = other[1:]
    surname = fold(surname)
    given = [word for word in words(forenames.partition("(")[0]) if not word.isdigit()][:3]
    if not surname:
        return ()
    return (f"{surname}, {' '.join(given)}" if given else surname,)


@normaliser()
def first_named(statement: str, vocabulary: Vocabulary) -> Values:
    """The first person in a statement of responsibility, who may be entered under a pseudonym or a later name."""
    if statement.islower():
        return ()
    statements = statement.replace("[", "").replace("]", "")[:160].split(" ; ")[:2]
    named = next(filter(None, map(vocabulary.regex[_NAMED].match, statements)), None)
    if not named or not named[1][0].isupper():
        return ()
    *forenames, surname = named[1].split()
    if (
        not surname[0].isupper()
        or not (folded := fold(surname))
        or len(folded) < 2
        or folded in vocabulary.common_name_words
    ):
        return ()
    return (f"{folded}, {' '.join(words(' '.join(forenames))[:3])}",)


@lru_cache(4096)
def sound(word: str) -> str:
    """One spelling for the letters that romanisations and centuries disagree on."""
    return _DOUBLED.sub("", loose(word).replace("ph", "f").replace("th", "t").translate(_SOUNDS))


def surname_forms(value: str, vocabulary: Vocabulary) -> set[str]:
    """The whole surname, and each word of a compound one."""
    parts = value.partition(",")[0].split()
    stems = {"".join(parts)}
    if len(parts) > 1 and all(part.isalpha() for part in parts):
        stems.update(part for part in parts if part not in vocabulary.name_particles and len(part) > 1)
    return set(map(loose, stems))


@normaliser("surname")
@lru_cache(4096)
def surname_stems(value: str, vocabulary: Vocabulary) -> Values:
    """Two spellings of one surname share at least one of these stems."""
    return tuple(sorted({skeleton(sound(form)) for form in surname_forms(value, vocabulary)}))


@normaliser()
def name_stems(value: str, vocabulary: Vocabulary) -> Values:
    """Surname, initial and forename as phrases, so that a shorter form of a name begins a fuller one."""
    forenames = [sound(name) for name in value.partition(", ")[2].split()]
    endings = [
        f" {name[0]} {name[:3] if name.isalpha() else name}" if len(name) > 2 else f" {name[0]}" for name in forenames
    ]
    return tuple([stem + ending for stem in surname_stems(value, vocabulary) for ending in endings or [""]])


def skeleton(stem: str) -> str:
    """Without vowels, which romanisation and typing errors change most. A short name keeps them."""
    consonants = stem[:1] + stem[1:].translate(_NO_VOWELS)
    return consonants if len(consonants) > 2 else stem


@normaliser(joins=True, recurs=True, quoted=True)
def body(text: str, vocabulary: Vocabulary) -> Values:
    """The significant words of a body's name, without its qualifiers."""
    folded = words(re.sub(r"\([^)]*\)?", " ", text)) or words(text)
    return (name,) if (name := " ".join([word for word in folded if word not in vocabulary.stop_words][:12])) else ()
