"""Pages and volumes, from the physical description."""

import re

from mastermerge.indices.text import Values, fold

_PAGE_UNIT = (
    r"(?:pp?|pages?|pag\w*|p[áa]g\w*|s|seiten?|str\w*|ss|l|ℓ|leaf|leaves|bl|blatt|blätter|ff?|feuillets?|fol\w*|c|carte|"
    r"hojas|list\w*|col\w*|sp|spalten|с|стр|σ|ص|صفحة|עמ|עמודים|ye)\b|[页頁面쪽]"
)
_QUALIFIER = r"(?:(?:unnumbered|numbered|numb\.|ungezählte|gez\.|nečíslovan\w+)\s*)?"
# A run of numbers that ends in a word for pages, unless those are plates.
_SEQUENCE = re.compile(
    rf"((?:\[?\d+\]?|\b[ivxlc]+\b|i\. ?e\.|that is|[\s,;+\[\]().-])+?){_QUALIFIER}(?:{_PAGE_UNIT})"
    r"(?!\.?\s*(?:of |de |di |d')?(?:pl\b|plate|planche|taf|bildtaf|tav|l[aá]m|obr|příl|\d+ ?min))"
)
_RANGE = re.compile(
    r"\b(?:pp?|s|pages|seiten?|str)\.?\s*(?:\W*[ivxl]+\W+)?(?:\[\d\], )?(?:\[?\d+\]?\s*-\s*)?\[?(\d+)\]?(?!\d|\s*(?:cm|l\b|ℓ|[a-z]))"
)
_NUMBER = re.compile(r"(\[)?(?<!\d)(\d{1,5})(?!\d)")
_BARE = re.compile(r"(?:[ivxlc]+\W+)?(\d{2,4})\W*")
_VOLUMES = re.compile(
    r"(?<![\d-])(\d{1,3}) ?(?:v|vols?|volumes?|volumi|volumenes|bde?|band|bande|baende|teile?|tle?|theile|t|tomes?|tomi|"
    r"tomos?|sv|svazk\w+|svazek|dil\w*|pts?|parts|hefte|einheiten|cds?|dvds?|compact discs?|disques?|"
    r"(?:audio |sound |video ?)?(?:discs?|disks?|cassettes?)|schallplatten?)\b"
)
# In old records, "3 p. l." are preliminary leaves, and the letter l is typed for the figure 1.
_PRELIMINARIES = re.compile(r"\d+ ?p\. ?[lℓ1]\b(?![\d\]-])|(?<=p\.),? \[?\d\]? ?[lℓ]\b")
_TYPED_ONE = re.compile(r"(?<=\d)l(?=\d| ?p)|(?<![a-z])l(?=\d)")


def pages(text: str) -> Values:
    """The length of the main sequence: 332 in "xvii, 332 Seiten" and in "1 online resource (332 pages)"."""
    text = re.sub(r"(?<=\d),(?=\d{3}\b)(?<!\d\d,)", "", text[:300].lower())
    text = _PRELIMINARIES.sub(",", _TYPED_ONE.sub("1", text))
    numbered, unnumbered = [0], [0]
    for sequence in _SEQUENCE.findall(text):
        for bracket, number in _NUMBER.findall(sequence):
            (unnumbered if bracket else numbered).append(int(number))
    numbered += [int(number) for number in _RANGE.findall(text) if len(number) < 6]
    if bare := _BARE.fullmatch(text):
        numbered.append(int(bare[1]))
    found = {max(numbered), max(numbered + unnumbered)}
    if corrected := re.search(r"(\d{1,5}) ?[\[(,] ?(?:i\. ?e\.|that is),? ?(\d{1,5})", text):
        found |= {int(corrected[1]), int(corrected[2])} if max(found) in map(int, corrected.groups()) else set()
    return tuple([str(number) for number in sorted(found) if number])


def volumes(text: str) -> Values:
    """The number of volumes or discs. "3 v. in 1" gives both numbers, and a count of pages means one volume."""
    folded = fold(text)
    counted = _VOLUMES.match(folded) or _VOLUMES.search(folded if "online" in folded else "")
    if not counted:
        return ("1",) if pages(text) and not re.match(r"v\b|vol|bd", folded) else ()
    bound = re.search(r"\b(?:in|en) (\d{1,3})\b", folded)
    return (counted[1], bound[1]) if bound else (counted[1],)
