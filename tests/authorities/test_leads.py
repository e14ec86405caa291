from itertools import permutations

import pytest

from mastermerge.authorities.authority import authority_of
from mastermerge.authorities.leads import Leads
from tests.authorities.records import authority, leads_of, redirect

OLD, NEW = "005 20010101120000.0", "005 20200101120000.0"
NAME = "100 1_ $aQuill, Marian"


def ends(leads, numbers):
    found = [leads.of(f"(de-588){number}") for number in numbers]
    return "".join(lead.record.numbers[0][-1] if lead else "-" for lead in found)


@pytest.mark.parametrize(
    ("records", "expected"),
    [
        pytest.param([authority(2, former=[1])], "22--", id="a former number"),
        pytest.param([authority(1), authority(2, former=[1])], "22--", id="whose record is still there"),
        pytest.param([authority(1, NAME, NEW), authority(2, NAME, OLD, former=[1])], "12--", id="and is in use again"),
        pytest.param([redirect(1, 2), redirect(2, 3, status="c"), authority(3)], "333-", id="a chain of redirects"),
        pytest.param([redirect(1, 2), authority(3, former=[2])], "333-", id="a redirect to a former number"),
        pytest.param([redirect(1, 2)], "2---", id="a target that is not loaded"),
        pytest.param([authority(2, former=[1]), authority(3, former=[1])], "-23-", id="rivals"),
        pytest.param(
            [authority(1), authority(2, former=[1]), authority(3, former=[1])], "123-", id="rivals for a record"
        ),
        pytest.param(
            [authority(1), authority(2, former=[1]), authority(3, former=[1, 2])], "333-", id="rivals in a chain"
        ),
        pytest.param([redirect(1, 3), authority(2, former=[1]), authority(3)], "323-", id="its own word counts first"),
        pytest.param([redirect(1, 2), redirect(2, 3), redirect(3, 2), redirect(4, 3)], "2222", id="a circle"),
        pytest.param([authority(1, former=[2]), authority(2, former=[1])], "11--", id="two that claim each other"),
        pytest.param([redirect(1, 1)], "1---", id="a redirect to itself"),
    ],
)
def test_where_numbers_lead_whatever_the_order_of_the_records_and_the_questions(records, expected):
    for order in permutations(records):
        assert ends(leads_of(*order), "1234") == ends(leads_of(*order), "4321")[::-1] == expected


@pytest.mark.parametrize("note", ["682 __ $iAufspaltung$0(DE-588)2", "682 __ $0(DE-588)2$0(DE-588)3"])
def test_a_heading_that_was_split_leads_to_none_of_its_parts(note):
    assert ends(leads_of(authority(1, NAME, note), authority(2), authority(3)), "1") == "1"


def test_a_cataloguers_redirect_counts_before_the_files_and_for_all_copies():
    leads = leads_of(("other", authority(1)), redirect(1, 3), authority(2), authority(3), redirects={0: 2})
    assert ends(leads, "123") == "223"


def test_of_two_copies_the_priority_counts_and_then_the_later_change():
    def heading(*priorities):
        copies = (authority(1, "100 1_ $aOlder", OLD), authority(1, "100 1_ $aNewer", NEW))
        found = [
            authority_of(one.by_tag(), source, "1", n) for one, source, n in zip(copies, "ab", priorities, strict=True)
        ]
        return Leads(dict(enumerate(found)), {}).of("(de-588)1").record.heading

    assert (heading(0, 0), heading(1, 0)) == ((("a", "Newer"),), (("a", "Older"),))


def test_a_source_that_is_called_gnd_does_not_make_its_ids_numbers_of_the_gnd():
    found = authority_of(authority(1).by_tag(), "gnd", "555")
    assert found.numbers == ("(DE-588)1",)


def test_a_long_chain_is_followed_to_its_end():
    leads = leads_of(*[redirect(number, number + 1) for number in range(1, 1500)], authority(1500))
    assert leads.of("(de-588)1").record.name == "gnd:1500"
