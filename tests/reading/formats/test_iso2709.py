import pymarc
import pytest

from mastermerge.errors import InputError
from mastermerge.reading.faults import CUT_OFF
from tests.reading.deliveries import BOOKS, ISO, as_iso, iso, lines, only, outcomes, pieces, read
from tests.records import record

FIRST, SECOND, THIRD = map(as_iso, BOOKS)


def test_well_formed_records_are_kept_byte_for_byte_and_need_no_repair():
    assert [(piece.data, piece.position) for piece in pieces(ISO)] == [(FIRST, 1), (SECOND, 2), (THIRD, 3)]
    assert [(result.record, result.repairs) for result in outcomes(ISO)] == [(book, ()) for book in BOOKS]


@pytest.mark.parametrize("padding", [b"\n", b"\r\n", b"\x00" * 700, b"    ", b"\xef\xbb\xbf", b"\x1a", b"\x1d\x1d"])
def test_padding_around_records_is_no_part_of_them(padding):
    data = padding + padding.join([FIRST, SECOND, THIRD]) + padding
    assert [piece.data for piece in pieces(data)] == [FIRST, SECOND, THIRD]


@pytest.mark.parametrize("length", [b"00000", b"99999", b"00030", b"     ", b"0x1?3"])
def test_a_wrong_record_length_is_ignored(length):
    results = outcomes(FIRST + length + SECOND[5:] + THIRD)
    assert [result.record for result in results] == BOOKS
    assert results[1].repairs == ("wrong record length ignored",)


def test_lengths_counted_in_characters_are_ignored():
    assert read(b"".join(as_iso(book, measure=lambda text: len(text.decode())) for book in BOOKS)) == BOOKS


def test_the_directory_says_which_field_is_which_when_they_are_stored_in_another_order():
    data = iso(b"001 7", b"500   $aNote", b"245 00$aEmma")
    swapped = data[:36] + data[48:60] + data[36:48] + data[60:]
    assert lines(only(swapped).record) == ["001 7", "245 00 $aEmma", "500 __ $aNote"]


@pytest.mark.parametrize("at", [0, 3, 11, 22])
def test_a_stray_byte_in_one_leader_costs_nothing(at):
    assert read(FIRST + SECOND[:at] + b"\x92" + SECOND[at:] + THIRD) == BOOKS


def test_a_leader_that_lacks_its_last_byte_is_mended():
    assert read(FIRST + SECOND[:23] + SECOND[24:] + THIRD) == BOOKS


def test_a_cut_off_last_record_is_kept_as_a_faulty_piece():
    *whole, last = pieces(ISO[:-9])
    assert [piece.data for piece in whole] == [FIRST, SECOND]
    assert (last.data, last.position, last.fault) == (THIRD[:-9], 3, CUT_OFF)


def test_a_cut_off_record_does_not_take_the_next_with_it():
    assert read(FIRST + SECOND[:90] + THIRD) == [BOOKS[0], CUT_OFF, BOOKS[2]]


def test_records_without_terminators_are_still_told_apart():
    assert read(ISO.replace(b"\x1d", b"\n")) == BOOKS


def test_a_record_wrapped_into_lines_is_joined():
    assert read(b"\r\n".join(ISO[at : at + 80] for at in range(0, len(ISO), 80))) == BOOKS


def test_a_record_with_a_lost_field_is_rejected_with_its_id():
    damaged = SECOND.replace(b"  \x1fa212 s.\x1e", b"")
    assert read(FIRST + damaged)[1] == "its directory lists 4 fields, but it has 3 (id a2)"


def test_a_field_whose_length_outgrew_the_directory_is_read():
    huge = pymarc.Record(force_utf8=True)
    for tag, text in [("505", "part -- " * 14000), ("650", "Ferries")]:
        huge.add_field(pymarc.Field(tag, pymarc.Indicators(" ", " "), [pymarc.Subfield("a", text)]))
    assert only(huge.as_marc()).record.fields == [("505", "  \x1fa" + "part -- " * 14000), ("650", "  \x1faFerries")]


def test_decomposed_accents_are_composed_but_never_with_a_subfield_code():
    book = only(iso(b"001 7", "245 00$aCafe\u0301$a\u0301x".encode())).record
    assert book.values("245", "a") == ["Café", "\u0301x"]


@pytest.mark.parametrize(
    ("field", "expected", "repair"),
    [
        (b"245 00$aEm\x07ma\tand\r\n  I", "245 00 $aEmma and I", "control character removed"),
        (b"245 #0$aEmma", "245 _0 $aEmma", "indicator mended"),
        (b"245 1$aEmma", "245 1_ $aEmma", "indicator mended"),
        (b"500   A note", "500 __ $aA note", "missing subfield code supplied"),
        (b"020   $ a0000000019", "020 __ $a0000000019", "blank before a subfield code removed"),
        (b"5 0   $aNote", "887 __ $a5 0   $aNote", "field with an invalid tag kept in 887"),
        ("245 10$a\x98Der\x9c Hafen".encode(), "245 14 $aDer Hafen", None),
    ],
)
def test_an_untidy_field_is_mended_and_counted(field, expected, repair):
    result = only(iso(b"001 7", field))
    assert lines(result.record) == ["001 7", expected]
    assert result.repairs == ((repair,) if repair else ())


def test_a_record_with_no_title_and_a_short_008_is_still_a_record():
    thin = record("001 7", "008 040101s2004")
    assert only(as_iso(thin)).record == thin


COMMUNITY = iso(b"001 n1", b"100 1 $aRoy, Anne", leader="00000nq  a2200000n  4500")


@pytest.mark.parametrize(
    ("data", "name"),
    [
        (COMMUNITY, "community information records"),
        (iso(b"001 Roy", b"003 Le bac", leader="000000000000000000004500"), "without indicators or subfields"),
    ],
)
def test_a_file_of_foreign_records_is_refused_by_name(data, name):
    with pytest.raises(InputError, match=name):
        pieces(data)


def test_a_foreign_record_among_books_costs_only_itself():
    first, *books = read(COMMUNITY + ISO)
    assert books == BOOKS
    assert first.startswith("community information records are not read")
