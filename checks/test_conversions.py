"""Real UNIMARC and PICA files: each is read whole, and each twin meets its MARC 21 record."""

import gzip

import pytest

from checks.data_folder import DATA
from checks.merging_data import members
from mastermerge import explain
from mastermerge.errors import UnreadableRecord
from mastermerge.marc.pymarc_records import to_pymarc
from mastermerge.reading.decoder import Decoder
from mastermerge.reading.files import read_file
from mastermerge.reading.settings import ReadingSettings

FILES = {
    str(path.relative_to(DATA)): path
    for path in sorted([*DATA.glob("unimarc/**/*"), *DATA.glob("pica/**/*")])
    if path.is_file()
}
# These files are faulty. The BnF's server sent an error in the place of one record, the ZDB's file ends within a
# record, and the DNB's file begins with the last line of one.
REJECTS = {
    "unimarc/bnf-sru-peter.xml": ["the server sent an error"],
    "pica/twins/zdb.mrc": ["it is cut off before its"],
    "pica/nonNormalized.pica": ["it has neither a PPN nor"],
}


def expected_count(path):
    """Counted in the raw bytes, without the product's readers."""
    data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    return data.count(b"003@") or data.count(b"</mxc:record>") or data.count(b"\x1d")


def test_the_files_are_there():
    assert set(FILES) > set(REJECTS)


@pytest.mark.parametrize("name", FILES)
def test_a_file_is_read_whole(name):
    decoder, records, causes = Decoder(ReadingSettings()), [], []
    for piece in read_file(str(FILES[name])):
        try:
            if piece.fault:
                raise UnreadableRecord(piece.fault)
            found = decoder.decode(piece.format, piece.data)
        except UnreadableRecord as error:
            causes.append(str(error)[:24])
        else:
            assert decoder.quick_id(piece.format, piece.data) in (None, found.id)
            records.append(found.record)
    assert (len(records), causes) == (expected_count(FILES[name]), REJECTS.get(name, []))
    assert {len(record.first("008")) for record in records} == {40}
    # One test record has nothing but its PPN.
    assert {record.first("001") for record in records if not record.values("245", "a")} <= {"67890"}


def test_all_serialisations_of_pica_give_equal_records():
    found = [[member.record for member in members(path)] for path in (DATA / "pica" / "serializations").iterdir()]
    assert found == [found[0]] * 7


def verdicts(converted, marc21):
    """For each id that both files have, the verdict on the twins, and that on the MARC 21 record and a copy of it."""
    ours, theirs = ({member.id: to_pymarc(member.record) for member in members(path)} for path in (converted, marc21))
    return {
        id: (explain(ours[id], theirs[id]).verdict, explain(theirs[id], theirs[id]).verdict)
        for id in ours.keys() & theirs.keys()
    }


@pytest.mark.parametrize(
    ("converted", "marc21", "verdict"),
    [
        ("01002988236_rusmarc.iso", "01002988236_marc21.mrc", "merge"),
        ("RuMoRGB.01010086131.3.rusmarc.iso", "RuMoRGB.01010086131.3.marc21.mrc", "merge"),
        # A bound volume with only a made-up title. Even two equal records of it wait for a cataloguer.
        ("RuMoRGB.01010085686.svod.rusmarc.iso", "RuMoRGB.01010085686.svod.marc21.mrc", "review"),
    ],
)
def test_unimarc_twins(converted, marc21, verdict):
    folder = DATA / "unimarc" / "twins"
    assert list(verdicts(folder / converted, folder / marc21).values()) == [(verdict, verdict)]


@pytest.mark.parametrize(("converted", "marc21", "count"), [("gbv.dat", "gbv.mrc", 2), ("zdb.pica", "zdb.mrc", 7)])
def test_pica_twins(converted, marc21, count):
    folder = DATA / "pica" / "twins"
    assert list(verdicts(folder / converted, folder / marc21).values()) == [("merge", "merge")] * count
