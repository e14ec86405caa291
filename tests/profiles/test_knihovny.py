import pytest

from tests.profiles.pairs import described, explanation, item, outcome, rules

# Each field, and one that differs from it.
FIELDS = {
    "title": ("245 10 $aSolné stezky na severu Čech", "245 10 $aVčely a jejich chovatelé"),
    "year": ("260 __ $c2004", "260 __ $c2005"),
    "author": ("100 1_ $aBrková, Marie", "100 1_ $aSova, Jan"),
    "author_id": ("700 1_ $7xx0000001", "700 1_ $7xx0000002"),
    "isbn": ("020 __ $a9780306406157", "020 __ $a9783161484100"),
    "issn": ("022 __ $a0317-8471", "022 __ $a2049-3630"),
    "ismn": ("024 2_ $a9790230671187", "024 2_ $a9790260000438"),
    "ean": ("024 3_ $a4006381333931", "024 3_ $a5901234123457"),
    "cnb": ("015 __ $acnb001234501", "015 __ $acnb001234502"),
    "oclc": ("035 __ $a(OCoLC)4471", "035 __ $a(OCoLC)4472"),
    "uuid": tuple(f"856 41 $uhttps://k.example/uuid:0a1b2c3d-0000-1111-2222-33334444555{end}" for end in "56"),
    "union_id": ("910 __ $aXYA001$w77", "910 __ $aXYB001$w77"),
    "publisher_number": ("028 02 $aSU 4471", "028 02 $aSU 4472"),
    "publisher": ("264 _1 $bSova", "264 _1 $bSýček"),
    "edition": ("250 __ $a2. vyd.", "250 __ $a3. vyd."),
    "pages": ("300 __ $a312 s.", "300 __ $a412 s."),
    "language": ("041 0_ $acze", "041 0_ $aeng"),
    "host_title": ("773 0_ $tVčelař", "773 0_ $tSolař"),
    "host_id": ("773 0_ $x0317-8471", "773 0_ $x2049-3630"),
    "host_part": ("773 0_ $gRoč. 4, č. 2", "773 0_ $gRoč. 4, č. 3"),
    "blind": ("521 8_ $aPro nevidomé", "521 8_ $aPro děti"),
}
NEAR = {"title": "245 10 $aSolné stezky na severu Čeh", "pages": "300 __ $a315 s."}

# Each step: a kind of record that it is for, one that it is not for, and its keys. ~ is similar, ? not different.
STEPS = {
    2: ("book", None, "union_id ~title"),
    3: ("book", "serial", "isbn title year"),
    4: ("book", "serial", "cnb title year"),
    5: ("book", None, "title author_id ?isbn ?cnb ~pages"),
    6: ("video", "book", "ean title year"),
    7: ("sound", "book", "title author_id year blind"),
    8: ("score", None, "title publisher_number year"),
    9: ("book", "serial", "cnb ~title year"),
    10: ("book", "serial", "oclc ~title year"),
    11: ("score", "serial", "ismn ~title year"),
    12: ("serial", "book", "issn title"),
    13: ("serial", "book", "cnb title"),
    14: ("book", None, "uuid ~title"),
    15: ("serial", "book", "issn ~title"),
    16: ("serial", "book", "cnb ~title"),
    17: ("serial", "book", "oclc ~title"),
    18: ("book", None, "year language ?author ?isbn ?cnb ~pages ~title"),
    19: ("serial", "book", "~title year"),
    20: ("article", None, "title author year host_id host_part"),
    21: ("article", None, "title author year host_title host_part ?host_id"),
    22: ("book", "map", "title author year publisher"),
    23: ("book", "map", "title author year edition"),
    24: ("book", "map", "title author year pages"),
    25: ("book", "map", "title isbn year pages"),
    26: ("book", "score", "cnb pages"),
    27: ("book", None, "cnb title"),
    28: ("score", None, "ismn year pages"),
}


def having(names, kind="book", **changed):
    return item(*[changed.get(name, FIELDS[name][0]) for name in names.split()], kind=kind)


def matches(step, a, b):
    (found,) = [one for one in explanation("knihovny", a, b).passes if one.name == f"step_{step}"]
    return found.verdict == "merge"


def keys_of(step):
    return STEPS[step][2].replace("~", "").replace("?", "")


def test_there_are_28_steps_and_the_last_seven_are_the_second_wave():
    waves = {name: one.wave for name, one in rules("knihovny").profile.passes.items()}
    assert waves == {f"step_{step}": 1 if step < 22 else 2 for step in range(1, 29)}


@pytest.mark.parametrize("step", STEPS)
def test_a_step_matches_on_its_keys_alone_and_only_for_its_material(step):
    kind, excluded, _ = STEPS[step]
    assert matches(step, having(keys_of(step), kind), having(keys_of(step), kind))
    if excluded:
        assert not matches(step, having(keys_of(step), excluded), having(keys_of(step), excluded))


@pytest.mark.parametrize(("step", "key"), [(step, key) for step in STEPS for key in STEPS[step][2].split()])
def test_each_key_of_a_step_compares_in_its_published_way(step, key):
    name, kind = key.lstrip("~?"), STEPS[step][0]

    def matches_with(field):
        return matches(step, having(keys_of(step), kind), having(keys_of(step), kind, **{name: field}))

    assert not matches_with(FIELDS[name][1])
    assert matches_with(None) == key.startswith("?")
    if name in NEAR:
        assert matches_with(NEAR[name]) == key.startswith("~")


@pytest.mark.parametrize("step", [3, 4, 6, 8])
def test_four_steps_need_the_same_format(step):
    assert not matches(step, having(keys_of(step), "video"), having(keys_of(step), "sound"))


def test_step_1_joins_equal_numbers_of_sources_that_catalogue_together(library):
    library.configure(profile={"extends": "knihovny", "indices": {"cluster_id": {"when": {"source": ["a", "b"]}}}})
    for source in "abc":
        library.load(source, item("001 7", f"245 10 $aKniha {source}"))
    assert library.clusters() == ["a:7 b:7", "c:7"]


def test_step_2_finds_the_record_that_the_union_catalogue_names(library):
    library.configure(profile={"extends": "knihovny", "indices": {"own_id": {"when": {"source": ["XYA001"]}}}})
    library.load("union", item("001 1", FIELDS["title"][0], "910 __ $aXYA001$w77"))
    library.load("XYA001", item("001 77", NEAR["title"]), item("001 78", NEAR["title"]))
    assert library.clusters() == ["XYA001:77 union:1", "XYA001:78"]


def test_step_5_needs_a_title_or_short_title_of_more_than_16_characters():
    def titled(text):
        return having("title author_id pages", title=f"245 10 $a{text}")

    assert not matches(5, titled("Solné stezky České"), titled("Solné stezky České"))
    assert matches(5, titled("Solné stezky Šumavy"), titled("Solné stezky Šumavy :$bprůvodce"))


def test_step_19_is_for_serials_from_1850():
    early, late = (having("title year", "serial", year=f"260 __ $c{year}") for year in (1849, 1850))
    assert (matches(19, early, early), matches(19, late, late)) == (False, True)


@pytest.mark.parametrize(
    ("a", "b", "similar"),
    [
        ("Solné stezky na severu", "Solné stezky na severu :$bprůvodce pro pěší i cyklisty", True),
        ("Solné stezky na severu", "Silné stezky na severu", True),
        ("Solné stezky", "Solné stezky :$bprůvodce pro pěší", False),
        ("Výroční zpráva za rok 2003", "Výroční zpráva za rok 2004", False),
    ],
)
def test_titles_are_similar_by_edit_distance_or_a_long_prefix_unless_a_word_excludes_it(a, b, similar):
    assert matches(18, *(having("title year language pages", title=f"245 10 $a{text}") for text in (a, b))) == similar


def test_pages_are_similar_within_five_or_five_percent():
    def similar(*pages):
        return matches(5, *(having("title author_id pages", pages=f"300 __ $a{number} s.") for number in pages))

    assert [similar(20, 25), similar(20, 26), similar(950, 1000), similar(949, 1000)] == [True, False, True, False]


@pytest.mark.parametrize(
    ("index", "fields", "value"),
    [
        ("title", ["245 10 $aDějiny soli :$bpřehled.$nDíl 2,$pRok 1848 /$cJan Sova"], "dejinysoliprehlediirok1848"),
        ("anp_title", ["245 10 $aDějiny soli :$bpřehled.$nSvazek II"], "dejinysoliii"),
        ("year", ["008 040101s2001", "260 __ $c2002", "264 _1 $c[2003]"], "2003"),
        ("year", ["008 040101s2001"], "2001"),
        ("author", ["700 1_ $aSova, Jan", "700 1_ $aBrková, Marie"], "sovajan"),
        ("pages", ["300 __ $a2 sv. (312 s.)"], "2"),
        ("language", ["041 0_ $ager"], "oth"),
        ("isbn", ["020 __ $a0-306-40615-2", "020 __ $a9783161484101"], "9780306406157"),
        ("cnb", ["015 __ $acnb001234501", "015 __ $aGB0412345"], "cnb001234501"),
        ("host_id", ["773 0_ $z978-0-306-40615-7"], "9780306406157"),
        ("publisher", ["260 __ $bSova", "264 _1 $bSýček,"], "sycek"),
    ],
)
def test_keys_are_made_as_published(index, fields, value):
    assert described("knihovny", item(*fields))[index] == (value,)


def test_a_library_s_code_without_a_number_is_no_union_id():
    assert "union_id" not in described("knihovny", item("910 __ $aXYA001"))


def test_a_match_joins_whole_clusters_though_their_other_records_do_not_match(library):
    library.configure(profile="knihovny")
    title, year, isbn, oclc = (FIELDS[name][0] for name in ("title", "year", "isbn", "oclc"))
    ends = item("001 1", title, year, isbn), item("001 3", title, year, oclc)
    assert outcome("knihovny", *ends).verdict == "distinct"
    library.load("a", *ends, item("001 2", title, year, isbn, oclc))
    assert library.clusters() == ["a:1 a:2 a:3"]


def test_the_second_wave_sees_only_what_the_first_left_alone(library):
    library.configure(profile="knihovny")
    common, isbn = [FIELDS[name][0] for name in ("title", "author", "year", "publisher")], FIELDS["isbn"][0]
    library.load("a", item("001 1", *common, isbn), item("001 3", *common), item("001 4", *common))
    assert library.clusters() == ["a:1 a:3 a:4"]
    library.load("a", item("001 2", *common, isbn))
    assert library.clusters() == ["a:1 a:2", "a:3 a:4"]
    library.delete("a:2")
    assert library.clusters() == ["a:1 a:3 a:4"]
