import pytest

from mastermerge.authorities.numbers import in_full, number_key, written_like


@pytest.mark.parametrize(
    "spellings",
    [
        [
            "(DE-588)10148835X",
            "(de-588) 10148835x.",
            "https://d-nb.info/gnd/10148835X",
            "(uri) http://d-nb.info/gnd/10148835X/about",
        ],
        ["(DLC)n  79003362 ", "n 79-3362", "(DLC)n79003362", "http://id.loc.gov/authorities/names/n79003362.html"],
        [
            "(DLC)no2001012345",
            "no2001-12345",
            "http://lccn.loc.gov/no2001012345 ,",
            "http://id.loc.gov/rwo/agents/no2001012345",
        ],
        ["(OCoLC)fst00012345", "http://id.worldcat.org/fast/12345"],
        ["(isni)0000 0001 2345 6789", "https://isni.org/isni/0000000123456789"],
        ["(own)77", "77"],
        ["https://example.org/names/7/", "http://example.org/names/7"],
    ],
)
def test_the_spellings_of_one_number_have_one_key(spellings):
    (key,) = {number_key(in_full(spelling, "own")) for spelling in spellings}
    assert key


def test_equal_digits_of_other_agencies_are_other_numbers():
    assert len({number_key(f"({agency})1234567") for agency in ("DE-588", "DE-588a", "DE-101", "PPN")}) == 4


@pytest.mark.parametrize("number", ["", " ", "(DE-588)", "(DE-588)000", "http://"])
def test_a_placeholder_is_no_number(number):
    assert number_key(in_full(number, "own")) == ""


@pytest.mark.parametrize(
    ("number", "model", "written"),
    [
        ("(DE-588)22", "https://d-nb.info/gnd/11", "https://d-nb.info/gnd/22"),
        ("(DE-588)22", "(uri) http://d-nb.info/gnd/11", "(uri) http://d-nb.info/gnd/22"),
        ("(DE-588)22", "(DE-588a)11", "(DE-588)22"),
        ("(DE-627)22", "https://d-nb.info/gnd/11", "(DE-627)22"),
    ],
)
def test_a_new_number_is_written_as_the_old_one_was(number, model, written):
    assert written_like(number, model) == written
