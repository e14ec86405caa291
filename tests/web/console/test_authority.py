import pytest

from tests.authorities.records import authority, heading_of, linked_book
from tests.web.console.browsing import PASSWORD, parsed, said, texts

pytestmark = pytest.mark.slow

NAME = "<b>Quill</b>, M."


@pytest.fixture(autouse=True)
def _persons(library, anna):
    library.load("gnd", authority(1), authority(2, f"100 1_ $a{NAME}", name_only=True))
    library.load("c", linked_book(1, "Quill", 2, title="A flora of the fens", pages=40))


def test_a_master_leads_to_its_name_which_is_redirected_with_a_preview_and_undone(anna, library):
    (address,) = anna.page("/masters/c:1").xpath("//td[@class='from']/a/@href")
    page = anna.page(address)
    assert texts(page, "//h1") == [NAME] and "1 linked master" in said(page)
    assert page.xpath("//a[.='Redirect to a person…']/@href") == ["/decisions/new?kind=redirect&first=gnd%3A2"]

    preview = anna.page("/decisions/new", kind="redirect", first="gnd:2", second="https://d-nb.info/gnd/1")
    assert "A heading changes in 1 record." in said(preview)
    assert texts(preview, "//tr[@class='comes']/td") == ["100 1_ $aQuill, Marian$d1931-2010$0(DE-588)1$4aut"]
    assert "gnd:2 is an authority record" in said(parsed(anna.submit(preview, "/decisions")))
    assert "1931" in heading_of(library, "c:1")
    assert "take Quill, Marian, 1931-2010" in said(anna.page("/masters/gnd:2"))

    anna.submit(anna.page("/decisions/1/undo"), "/decisions/1/undo")
    assert "1931" not in heading_of(library, "c:1")
    assert "0 records and 2 authority records" in said(anna.page("/source", name="gnd"))
    assert "and 2 authority records" in said(anna.page("/"))
    assert anna.get("/authority", params={"name": "c:1"}).status_code == 404


@pytest.mark.parametrize("location", ["test.db"])
def test_a_program_does_the_same(anna, library):
    def post(address, **body):
        return anna.another().post(address, json=body, auth=("anna", PASSWORD))

    asked = {"kind": "redirect", "records": ["gnd:2", "gnd:1"]}
    preview = post("/api/decisions", **asked, preview=True).json()
    assert (preview["linked_titles"], library.decisions()) == (1, [])
    assert post("/api/decisions", kind="redirect", records=["gnd:1", "gnd:2"]).status_code == 409
    assert post("/api/decisions", **asked, seen=preview["seen"]).status_code == 201
    assert list(anna.get("/api/authorities/(DE-588)1").json()["masters"]) == [library.id("c:1")]
    assert post("/api/decisions/1/undo").json()["decision"]["state"] == "undone"
    assert anna.get("/api/authorities/gnd:1").json()["master_count"] == 0
    assert anna.get("/api/authorities/(DE-588)404").status_code == 404
