"""The public test files of MARC tools, and real exports: each is read whole, or refused with the right cause."""

import gzip
import shutil
import subprocess
from functools import cache
from unicodedata import normalize

import pytest
from lxml import etree

from checks.data_folder import DATA, SHARED
from mastermerge.errors import InputError, UnreadableRecord
from mastermerge.marc.record import Record
from mastermerge.reading.charsets import marc8
from mastermerge.reading.decoder import Decoder
from mastermerge.reading.files import read_file
from mastermerge.reading.settings import ReadingSettings
from mastermerge.writing.formats import FORMATS

FILES = {path.name: path for path in sorted([*DATA.glob("formats/*/*"), *DATA.glob("mixed/*")])}

REFUSED = {
    "1251.dat": "neither UTF-8 nor MARC-8.*cp1251.*--encoding",
    "cp866_multirecord.marc": "non-MARC 21 records",
    "loc.breaker": "Catmandu Breaker",
    "marc-json.json": "not valid JSON",
    "test_marc8.txt": "no format",
    "test_utf8.txt": "no format",
}
COUNTS = {
    "aggnd_oai_139205527.xml": 1,
    "ListRecords1.xml": 10,
    "NuslNTK-nusl2-oaipmh.xml": 1,
    "marc_collection_ns.xml": 4,
    "manuscriptorium.xml": 1,
    "oai-response-1.xml": 4,
    "request_1407614161510669693_1.xml": 1,
    "request_2194901003183361400_1.xml": 1,
    "sample-oai-pmh.xml": 10,
}
READABLE = sorted(set(FILES) - set(REFUSED))


def expected_count(name):
    """Counted in the raw bytes, without the product's readers."""
    data = FILES[name].read_bytes()
    data = gzip.decompress(data) if name.endswith(".gz") else data
    ends = [b"\x1d", b'"leader"', b"=LDR", b" LDR ", b"</mods>", b"</mods:mods>", b"</oai_dc:dc>", b"003@ "]
    counts = [data.count(end) for end in ends]
    counts.append(sum(data.count(b"</%brecord>" % prefix) for prefix in (b"", b"marc:", b"marcxml:")))
    return COUNTS.get(name) or max(counts)


def read(path, encoding=None):
    decoder = Decoder(ReadingSettings(encoding=encoding))
    records, causes = [], []
    for piece in read_file(str(path), encoding):
        assert piece.fault is None
        try:
            delivered = decoder.decode(piece.format, piece.data)
        except UnreadableRecord as error:
            causes.append(str(error))
        else:
            assert decoder.quick_id(piece.format, piece.data) in (None, delivered.id)
            records.append(delivered.record)
    return records, causes


@cache
def records_of(name):
    return read(FILES[name])[0]


def written(name, records, path):
    format = FORMATS[name]
    path.write_bytes(format.header + b"".join(format.encode(r, lambda kind: None) for r in records) + format.footer)
    return path


@pytest.fixture(scope="module")
def everything():
    return [record for name in READABLE for record in records_of(name) if record.leader[5] != "d"]


def test_the_files_are_there():
    assert set(FILES) > {*REFUSED, *COUNTS}


@pytest.mark.parametrize("name", READABLE)
def test_a_file_is_read_whole(name):
    records, causes = read(FILES[name])
    assert (len(records), causes) == (expected_count(name), [])


@pytest.mark.parametrize("name", REFUSED)
def test_a_file_is_refused_with_the_right_cause(name):
    with pytest.raises(InputError, match=REFUSED[name]):
        read(FILES[name])


def test_a_file_in_a_code_page_is_read_once_that_is_named():
    records, causes = read(FILES["1251.dat"], "cp1251")
    assert (len(records), causes) == (6, [])
    assert all(" ".join(record.values("245", "a")).upper().encode("koi8-r")[0] >= 0xE0 for record in records)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("miscellaneous_publications_marc8.mrc", "miscellaneous_publications_utf8.mrc"),
        ("marc8.dat", "utf8_with_leader_flag.dat"),
        ("utf8_without_leader_flag.dat", "utf8_with_leader_flag.dat"),
        ("specTestRecs_no_Prolog.xml", "specTestRecs_withBOM.xml"),
        ("brkrtest.mrk8", "brkrtest_UTF8.mrc"),
    ],
)
def test_twins_give_equal_records(one, other):
    assert records_of(one) == records_of(other)


def test_the_marcmaker_test_set_gives_equal_text_in_marc8_and_utf8():
    def fields(name):
        # The UTF-8 twin spells a tie over two letters now as two halves, and now as one mark. MARC 21 allows both.
        one_mark = str.maketrans({"\ufe20": "\u0361", "\ufe21": "", "\ufe22": "\u0360", "\ufe23": ""})
        return [[(tag, text.translate(one_mark)) for tag, text in record.fields] for record in records_of(name)]

    assert fields("brkrtest.mrk") == fields("brkrtest_UTF8.mrc")
    # Two records of the binary MARC-8 file are another version, with their notes in one field.
    pairs = [
        pair
        for pair in zip(fields("brkrtest.mrc"), fields("brkrtest_UTF8.mrc"), strict=True)
        if len(pair[0]) == len(pair[1])
    ]
    assert [one == other for one, other in pairs] == [True] * 6


def test_lines_in_all_scripts_give_equal_text_in_marc8_and_utf8():
    lines = FILES["test_marc8.txt"].read_bytes().split(b"\n")
    converted = "\n".join(marc8.decode(marc8.as_surrogates(line), []) for line in lines)
    assert normalize("NFC", converted) == normalize("NFC", FILES["test_utf8.txt"].read_bytes().decode())


def test_marcxml_output_fits_the_schema(everything, tmp_path):
    odd = Record("?" * 24, [("Cat", "A|\x1f@x"), ("001", "7\x00"), ("24", "Emma"), ("500", "  "), ("000", "x")])
    schema = etree.XMLSchema(etree.parse(SHARED / "schemas" / "MARC21slim.xsd"))
    schema.assertValid(etree.parse(written("xml", [*everything, odd], tmp_path / "all.xml")))


@pytest.mark.parametrize("name", ["jsonl", "mrk"])
def test_real_records_read_back_equal(name, everything, tmp_path):
    assert read(written(name, everything, tmp_path / "all")) == (everything, [])


def test_yaz_reads_our_iso_2709_without_complaint(everything, tmp_path):
    assert shutil.which("yaz-marcdump"), "install Debian's yaz"
    huge = Record(everything[0].leader, [("001", "7"), ("505", "0 \x1fa" + "Příběh -- " * 20000)])
    path = written("mrc", [*everything, huge], tmp_path / "all.mrc")
    checked = subprocess.run(["yaz-marcdump", "-n", path], capture_output=True, check=True)
    assert checked.stdout + checked.stderr == b""
    dumped = subprocess.run(["yaz-marcdump", "-o", "marcxml", path], capture_output=True, check=True).stdout
    assert b"<!--" not in dumped
    assert dumped.count(b"</record>") == path.read_bytes().count(b"\x1d") > len(everything)
