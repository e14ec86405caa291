"""Damage to one record never crashes or hangs a reader, and never costs the records around it."""

import re
from contextlib import suppress
from unicodedata import is_normalized

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mastermerge.authorities.authority import authority_of
from mastermerge.authorities.headings import authorised_record
from mastermerge.authorities.leads import Leads
from mastermerge.authorities.numbers import number_key
from mastermerge.errors import UnreadableRecord
from mastermerge.marc.record import is_control
from mastermerge.reading.decoder import Decoder
from mastermerge.reading.settings import ReadingSettings
from tests.authorities.records import PICA_PERSON, authority
from tests.reading.deliveries import BOOKS, as_aleph, as_iso, as_json, as_mrk, as_xml, iso, read
from tests.reading.formats.test_crosswalks import DUBLIN_CORE, MODS
from tests.reading.formats.test_pica import SERIALISATIONS, THESIS, VOLUME, WHOLE_SET, written_as
from tests.reading.formats.test_unimarc import IN_ISO5426, NOVEL
from tests.records import record

LAYOUTS = {
    "iso2709": (b"", lambda book: as_iso(book).decode(), b"", b""),
    "xml": (b"<collection>\n", as_xml, b"\n", b"</collection>"),
    "json lines": (b"", as_json, b"\n", b""),
    "json array": (b"[", lambda book: as_json(book, indent=1), b",\n", b"]"),
    "marcmaker": (b"", lambda book: as_mrk(book).strip(), b"\n\n", b""),
    "aleph": (b"", lambda book: as_aleph(book).strip(), b"\n", b""),
}
PERSON = authority(
    123456789, "100 1_ $aStein, Jörg$d1950-$tFlut", "400 1_ $aSteinke", "682 __ $0(DE-627)7", former=[91]
)
LINKING = record(*[f"{tag} 10 $aStein,$tEbbe.$0(DE-588)123456789" for tag in ("100", "240", "650", "689", "830")])
MARKUP = ["<", ">", "&", '"', "{", "}", "[", "]", "\\", "$", "\n", "\x1b", "\x1d", "\x1e", "\x1f", "<!--", "</record>"]
NOISE = st.one_of(st.binary(max_size=6), st.sampled_from(MARKUP).map(str.encode))
SEEDED = settings(derandomize=True, deadline=None, max_examples=200, database=None)


def damaged(data, draw):
    start = draw(st.integers(0, len(data)))
    end = start + draw(st.one_of(st.integers(0, 3), st.integers(0, len(data))))
    return data[:start] + draw(NOISE) + data[end:]


def is_sound(book):
    return (
        re.fullmatch("00000[ -~][a-z][ -~]{2}a2200000[ -~]{3}4500", book.leader)
        and all(re.fullmatch("[0-9A-Za-z]{3}", tag) for tag, _ in book.fields)
        and all(is_control(tag) or re.match("[ -~]{2}\x1f[!-~]", text) for tag, text in book.fields)
        and not any(re.search("[\x00-\x1e\x7f-\x9f\ud800-\udfff]", text) for _, text in book.fields)
        and all(is_normalized("NFC", part[1:]) for _, text in book.fields for part in text.split("\x1f"))
    )


@pytest.mark.slow
@pytest.mark.parametrize("layout", LAYOUTS)
@SEEDED
@given(st.data())
def test_damage_to_one_record_leaves_the_records_around_it_whole(layout, data):
    opening, written, gap, closing = LAYOUTS[layout]
    first, second, third = (written(book).encode() for book in BOOKS)
    found = read(opening + gap.join([first, damaged(second, data.draw), third]) + closing)
    books = [book for book in found if not isinstance(book, str)]
    assert (books[0], books[-1]) == (BOOKS[0], BOOKS[2])
    assert all(map(is_sound, books))


@pytest.mark.slow
@pytest.mark.parametrize("layout", SERIALISATIONS)
@settings(SEEDED, max_examples=60)
@given(st.data())
def test_damage_to_one_pica_record_leaves_the_records_around_it_whole(layout, data):
    opening, written, gap, closing = SERIALISATIONS[layout]
    first, second, third = (written(book).encode() for book in (THESIS, VOLUME, WHOLE_SET))
    found = read(opening.encode() + gap.encode().join([first, damaged(second, data.draw), third]) + closing.encode())
    books = [book for book in found if not isinstance(book, str)]
    assert [books[0], books[-1]] == read(written_as("plain", THESIS, WHOLE_SET))
    assert all(map(is_sound, books))


@pytest.mark.slow
@pytest.mark.parametrize("layout", ["plain", "normalised"])
@settings(SEEDED, max_examples=60)
@given(st.data())
def test_damage_to_one_pica_authority_record_leaves_the_records_around_it_whole(layout, data):
    opening, written, gap, closing = SERIALISATIONS[layout]
    whole = written(PICA_PERSON).encode()
    found = read(opening.encode() + gap.encode().join([whole, damaged(whole, data.draw), whole]) + closing.encode())
    persons = [one for one in found if not isinstance(one, str)]
    assert [persons[0], persons[-1]] == read(written_as("plain", PICA_PERSON)) * 2
    assert all(map(is_sound, persons))


@pytest.mark.parametrize(
    ("format", "original"),
    [
        ("iso2709", iso(b"001 7", b"245 00$aM\xe8uller \x1b$1!04\x1b(NrEKA\x1b(B &#x0E01;")),
        ("marcmaker", b"=LDR  00000nam  2200000 i 4500\n=245  00$a{acute}e{esc}(NrEKA{U+0416}"),
        ("xml", MODS.encode()),
        ("oai", f"<record><header>a</header><metadata>{DUBLIN_CORE}</metadata></record>".encode()),
        ("iso2709", IN_ISO5426),
        ("marcmaker", as_mrk(NOVEL).encode()),
        ("pica", THESIS.encode()),
        ("pica", f"{PICA_PERSON}\n039I $9100000037".encode()),
        ("marcmaker", as_mrk(PERSON).encode()),
    ],
    ids=["MARC-8", "mnemonics", "MODS", "Dublin Core", "ISO 5426", "UNIMARC", "PICA", "PICA person", "MARC person"],
)
@SEEDED
@given(st.data())
def test_decoding_gives_a_sound_record_or_a_rejection(format, original, data):
    with suppress(UnreadableRecord):
        found = Decoder(ReadingSettings()).decode(format, damaged(original, data.draw))
        assert is_sound(found.record)
        if found.kind == "authority":
            own = authority_of(found.record.by_tag(), "names", found.id)
            leads = Leads({1: own}, {})
            assert leads.of(number_key(own.numbers[0]))
            assert is_sound(authorised_record(LINKING, "a", leads))
