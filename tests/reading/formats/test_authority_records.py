import pytest

from mastermerge.reading.decoder import Decoder
from mastermerge.reading.settings import ReadingSettings
from tests.authorities.records import PICA_PERSON, authority, redirect
from tests.catalogues import as_file
from tests.reading.deliveries import lines, only, outcomes
from tests.reading.formats.test_pica import SERIALISATIONS, WHOLE_SET, written_as
from tests.records import record


def test_a_person_in_pica():
    found = only(PICA_PERSON)
    assert (found.kind, found.id, found.record.leader[5:7], found.unconverted) == (
        "authority",
        "100000029",
        "nz",
        ("050G",),
    )
    assert lines(found.record) == [
        "001 100000029",
        "005 20110818164325.0",
        "024 7_ $ahttp://d-nb.info/gnd/123456789$2uri",
        "024 7_ $a0000 0001 2345 6789$2isni",
        "035 __ $a(DE-588)123456789",
        "035 __ $z(DE-588a)987654321",
        "035 __ $a(PPN)100000029",
        "075 __ $bp$2gndgen",
        "100 1_ $aStein, Jörg vom$d1950-",
        "400 1_ $aSteinke, Jürgen$d1950-",
    ]


@pytest.mark.parametrize("layout", SERIALISATIONS)
def test_every_serialisation_of_pica_gives_the_same_person(layout):
    assert only(written_as(layout, PICA_PERSON)).record == only(PICA_PERSON).record


@pytest.mark.parametrize(
    ("kind", "fields", "heading"),
    [
        ("Tb1", "029A $aHafenamt$gStade$bArchiv", "110 2_ $aHafenamt$gStade$bArchiv"),
        ("Tf1", "030A $aFährtag$n3.$d1990$cStade", "111 2_ $aFährtag$n3.$d1990$cStade"),
        ("Tu1", "022A $aDas @Lied der Elbe$n2", "130 _4 $aDas Lied der Elbe$n2"),
        ("Tu1", "022A $aDie @Flut\n028R $9100000029$E1950$dJörg$aStein$4aut1", "100 1_ $aStein, Jörg$d1950-$tDie Flut"),
        ("Ts1", "041A $aFähre$gSchiff", "150 __ $aFähre$gSchiff"),
        ("Tg1", "065A $aElbe$zSüd", "151 __ $aElbe$zSüd"),
    ],
)
def test_the_other_kinds_of_heading_in_pica(kind, fields, heading):
    assert lines(only(f"002@ $0{kind}\n003@ $07\n{fields}").record)[-1] == heading


@pytest.mark.parametrize(
    ("fields", "kind"),
    [
        ("008@ $azd", "deletion"),
        ("001E $02000:06-11-24", "deletion"),
        ("008@ $as\n039G $9100000037", "deletion"),
        ("008@ $azu\n039I $9100000037$Agnd$0222", "authority"),
    ],
)
def test_an_ended_pica_record_is_kept_only_if_it_is_redirected(fields, kind):
    assert only(f"{PICA_PERSON}\n{fields}").kind == kind


def test_an_ended_marc_record_is_kept_only_if_it_is_redirected():
    records = [*(authority(1, status=status) for status in "ncdsxo"), redirect(1, 2), redirect(1, 2, status="s")]
    kinds = [one.kind for one in outcomes(as_file(records))]
    assert kinds == ["authority"] * 2 + ["deletion"] * 4 + ["authority", "deletion"]


@pytest.mark.parametrize(
    ("line", "cause"), [("245 10 $aEmma", "has a title in 245"), ("670 __ $aA note", "without a heading")]
)
def test_what_only_claims_to_be_an_authority_record_is_a_reject(line, cause):
    _, reject = outcomes(as_file([authority(1), record("001 2", line, leader=authority(1).leader)]))
    assert cause in reject and "(id 2)" in reject


def test_a_source_can_say_whose_its_ppns_are():
    decoder = Decoder(ReadingSettings(ppn_agency="DE-627"))
    title, person = (
        decoder.decode("pica", one.encode()).record for one in (f"{WHOLE_SET}\n028A $9100000029", PICA_PERSON)
    )
    assert "886 2_ $2pica$a028A$0(DE-627)100000029" in lines(title)
    assert "035 __ $a(DE-627)100000029" in lines(person)
    with pytest.raises(ValueError, match="without brackets"):
        ReadingSettings(ppn_agency="(DE-627)")
