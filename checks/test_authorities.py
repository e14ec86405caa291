"""Real authority files: each is read whole, and real titles follow them."""

import gzip
from collections import Counter

import pytest

from checks.data_folder import DATA
from checks.merging_data import members
from mastermerge.authorities.authority import authority_of
from mastermerge.authorities.headings import linked_headings
from mastermerge.authorities.leads import Claim, Leads
from mastermerge.authorities.numbers import number_key
from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.catalogue.deliveries.load import load_files
from mastermerge.catalogue.remerge.differences import against_rebuild
from mastermerge.catalogue.show import show_master
from mastermerge.config.load import config_from
from mastermerge.errors import UnreadableRecord
from mastermerge.reading.decoder import Decoder
from mastermerge.reading.files import read_file
from mastermerge.reading.settings import ReadingSettings

FOLDER = DATA / "authority"
TITLES = FOLDER / "hbz-bibs-linking.xml.gz"
# The two dumps are test files, and each has a stray record on purpose.
KINDS = {
    "gnd-DUMP.dat.gz": {"authority": 12, "reject": 1},
    "gnd-DUMP.mrc.gz": {"authority": 7, "bibliographic": 1},
    "gnd-Tp-200.pica.gz": {"authority": 200},
    "hbz-bibs-linking.xml.gz": {"bibliographic": 14},
    "ixtheo-auth.mrc.gz": {"authority": 545},
    "lc-namemrc.xml.gz": {"authority": 268, "deletion": 5},
}


def decoded(name):
    decoder = Decoder(ReadingSettings())
    for piece in read_file(str(FOLDER / name)):
        try:
            yield None if piece.fault else decoder.decode(piece.format, piece.data)
        except UnreadableRecord:
            yield None


def authorities(*names):
    found = ((name, one) for name in names for one in decoded(name) if one and one.kind == "authority")
    return [authority_of(one.record.by_tag(), name, one.id) for name, one in found]


@pytest.fixture(scope="module")
def leads():
    return Leads(dict(enumerate(authorities(*KINDS))), {})


@pytest.mark.parametrize("name", sorted(path.name for path in FOLDER.iterdir()))
def test_a_file_is_read_whole(name):
    data = gzip.decompress((FOLDER / name).read_bytes())
    counted_in_the_bytes = data.count(b"002@ ") or data.count(b"\x1d") or data.count(b"leader>") // 2
    kinds = Counter(one.kind if one else "reject" for one in decoded(name))
    assert (kinds, kinds.total()) == (KINDS[name], counted_in_the_bytes)


def test_the_gnd_gives_the_same_in_pica_and_in_marc_21():
    pica, marc = ({one.numbers[0]: one for one in authorities(f"gnd-DUMP.{kind}.gz")} for kind in ("dat", "mrc"))
    twins = [(pica[number], marc[number]) for number in pica.keys() & marc.keys()]
    assert len(twins) == 3
    for one, other in twins:
        assert (one.tag, one.heading, one.differentiated) == (other.tag, other.heading, other.differentiated)
        assert {number for number in one.former if number.startswith("(DE-588)")} <= set(other.former)


def test_every_former_number_leads_to_its_record(leads):
    former = [(number, one) for one in authorities(*KINDS) for number in one.former]
    assert len(former) > 700
    for number, one in former:
        lead = leads.of(number_key(number))
        assert (lead.claim, lead.record) == (Claim.FORMER, leads.staying(one)), number


def test_the_real_redirect_leads_to_its_target(leads):
    assert leads.of("(de-588)1147212422").record.numbers[0] == "(DE-588)121040011"


def test_headings_that_a_network_keeps_up_to_date_stay_as_they_are(leads):
    found = [one for member in members(TITLES) for one in linked_headings(member.record, member.source, leads)]
    assert len(found) >= 14
    assert [(one.delivered, one.authorised) for one in found if one.delivered != one.authorised] == []


def test_the_masters_are_the_same_whichever_came_first():
    files, results = {name: [str(FOLDER / name)] for name in KINDS}, []
    for order in (sorted(files, key=TITLES.name.__eq__), sorted(files, key=TITLES.name.__ne__)):
        with Catalogue.scratch(config_from({}), processes=1) as catalogue:
            for name in order:
                load_files(catalogue, {name: files[name]})
                catalogue.settle()
            shown = [show_master(catalogue, f"{TITLES.name}:{member.id}") for member in members(TITLES)]
            results.append(
                [[pair for pair in zip(one.record.fields, one.origins, strict=True) if pair[1]] for one in shown]
            )
            assert not against_rebuild(catalogue)
    assert results[0] == results[1]
    # Two of the titles link to these files only outside their headings.
    assert sum(any("authority" in origins[-1] for _, origins in master) for master in results[0]) == 12
