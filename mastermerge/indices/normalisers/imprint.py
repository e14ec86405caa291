"""Publishers and places."""

import re

from mastermerge.indices.normalisers.registry import normaliser
from mastermerge.indices.values import Values
from mastermerge.vocabulary.folding import fold, loose, words
from mastermerge.vocabulary.words import Vocabulary

_UNKNOWN = r"{unknown_names}"
# In "Mu'assasat", the apostrophe stands for a sign of romanisation, and divides no words.
_TYPED_HAMZA = re.compile(r"(?<=[aiuāīū])['‘’`](?!s\b)(?=[a-zāīū])")


@normaliser(recurs=True, quoted=True)
def publisher(text: str, vocabulary: Vocabulary) -> Values:
    """The name without the words that only mean "publisher". "[s.n.]" is no publisher."""
    folded = fold(_TYPED_HAMZA.sub("", text.replace("M'", "Mc")))
    if vocabulary.regex[_UNKNOWN].fullmatch(folded):
        return ()
    if vocabulary.regex[r"\b{publisher_synonyms}\b"].search(folded):
        for short_name in vocabulary.labels("publisher_synonyms"):
            folded = vocabulary.regex[rf"\b{{publisher_synonyms.{short_name}}}\b"].sub(fold(short_name), folded)
    parts = folded.split()
    kept = [
        word
        for word in parts
        if word not in vocabulary.publisher_fillers and (len(word) > 1 or not word.isascii() or word.isdigit())
    ]
    if not kept and all(len(word) == 1 for word in parts):
        kept = ["".join(parts)]
    return (name,) if (name := " ".join(kept[:10])) else ()


@normaliser(recurs=True)
def initials(text: str, vocabulary: Vocabulary) -> Values:
    """ "Oxford University Press" gives "ou" and "oup", so that it meets "OUP"."""
    name = publisher(text, vocabulary)
    if not name:
        return ()
    kept = name[0].split()
    if len(kept) == 1 and len(kept[0]) <= 4:
        return name
    spelled_out = [word for word in words(text) if word not in vocabulary.stop_words]
    return tuple({"".join([word[0] for word in each[:6]]) for each in (kept, spelled_out) if len(each) > 1})


def distinctive_words(name: str, vocabulary: Vocabulary) -> list[str]:
    parts = name.split()
    return [word for word in parts if word not in vocabulary.common_name_words] or parts


@normaliser("publisher_stems", recurs=True)
def stems(value: str, vocabulary: Vocabulary) -> Values:
    """The distinctive words. Two forms of one publisher's name share at least one of them."""
    if any(character.isdigit() for character in value):
        return (value,)
    return tuple([loose(word) for word in value.split() if word not in vocabulary.common_name_words])


@normaliser(recurs=True, quoted=True)
def place(text: str, vocabulary: Vocabulary) -> Values:
    """The town, without its state or country."""
    town = fold(re.split(r"[,(;:]|(?<=\w) \[", text)[0])
    town = "new york" if town in ("n y", "ny") else town
    return () if not town or vocabulary.regex[_UNKNOWN].fullmatch(town) else (town,)


_SELF_PUBLISHED = r"\b{self_publishers}\b"


@normaliser(recurs=True, gives=["author"])
def self_published(text: str, vocabulary: Vocabulary) -> Values:
    """ "The author", "Selbstverlag", "chez l'auteur"."""
    return ("author",) if vocabulary.regex[_SELF_PUBLISHED].search(fold(text)) else ()
