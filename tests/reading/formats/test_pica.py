import json
import re
from html import escape

import pytest

from tests.reading.deliveries import lines, only, outcomes, pieces, read

THESIS = """\
001A $02000:06-11-86
001B $01999:02-05-18$t14:33:46.000
002@ $0Aau
003@ $0100000010
004A $03-16-148410-X$fkart. : EUR 12
007G $iGBV$0100000010
010@ $ager
011@ $a1986
019@ $aXA-DE
021A $aDie @Fähren der Elbe$deine Geschichte$hvon Jörg Stein
028A $9100000029$VTpv1$7gnd/123456789$AStein$DJörg$E1950$BVerfasserIn$4aut
032@ $a2. Aufl.
033A $pStade$nUfer-Verlag
034D $a212 S.
034I $a21 cm
036E $aFlüsse$l12
036F $X1200$9100000037$l12
037A $aPreis: 12 $$
044K $9100000045$VTgv1$7gnd/4000000-1$AElbe
101@ $a22
203@/01 $0555
209A/01 $fLS$aGeo 12$x00
220B/01 $aintern
203@/02 $0556
209A/02 $aGeo 12a$x00
237A/02 $aMit Karte"""
WHOLE_SET = "002@ $0Acu\n003@ $0100000053\n011@ $a1990$b1995\n021A $aDas @Buch der Häfen"
VOLUME = (
    "002@ $0Afu\n003@ $0100000061\n011@ $a1991\n021A $aOstsee\n036C $aDas @Buch der Häfen$lBd. 2\n036D $X2$9100000053"
)


def fields(plain):
    for line in plain.split("\n"):
        parts = [(part[0], part[1:].replace("\0", "$")) for part in line.replace("$$", "\0").split("$")[1:]]
        yield line[:4], line[5 : line.index(" ")], parts


def marked(plain, mark="\x1f"):
    return [
        f"{tag}{'/' * bool(at)}{at} " + "".join(mark + code + value for code, value in parts)
        for tag, at, parts in fields(plain)
    ]


def as_json(plain):
    return json.dumps([[tag, at or None, *sum(parts, ())] for tag, at, parts in fields(plain)])


def as_xml(plain, field='<datafield tag="{}" occurrence="{}">{}</datafield>', part='<subfield code="{}">{}</subfield>'):
    written = [
        field.format(tag, at, "".join(part.format(code, escape(value)) for code, value in parts))
        for tag, at, parts in fields(plain)
    ]
    return "<record>" + "\n".join(written) + "</record>"


def as_ppxml(plain):
    xml = as_xml(plain, '<p:tag id="{}" occ="{}">{}</p:tag>', '<p:subf id="{}">{}</p:subf>')
    title, mark, local = xml[len("<record>") : -len("</record>")].partition('<p:tag id="101@"')
    owner = f"<p:owner><p:local>{mark}{local}</p:local></p:owner>" if mark else ""
    return f"<p:record><p:global>{title}</p:global>{owner}</p:record>"


def as_download(plain):
    return "SET: S2 [3] TTL: 1  PPN: 1  SEITE1 .\r\n\r\nEingabe: 0206:06-09-18\r\n" + "\r\n".join(marked(plain, "ƒ"))


# What opens a file, how a record is written, what stands between two, and what closes the file.
SERIALISATIONS = {
    "plain": ("", str, "\n\n", "\n"),
    "download": ("", as_download, "\r\n\r\n", "\r\n"),
    "normalised": ("", lambda plain: "\x1e".join(marked(plain)) + "\x1e", "\n", "\n"),
    "binary": ("", lambda plain: "\x1e".join(marked(plain)) + "\x1e", "\x1d", "\x1d"),
    "import": ("Any text\n\x1d\n", lambda plain: "\x1e" + "\n\x1e".join(marked(plain)), "\n\x1d\n# A comment\n", "\n"),
    "xml": ("<collection>", as_xml, "\n", "</collection>"),
    "ppxml": ("<collection>", as_ppxml, "\n", "</collection>"),
    "json lines": ("", as_json, "\n", "\n"),
    "json array": ("[", as_json, ",\n", "]"),
}


def written_as(name, *books):
    opening, written, gap, closing = SERIALISATIONS[name]
    return opening + gap.join(map(written, books)) + closing


def converted(*own, kind="Aau"):
    title = [] if any(line.startswith("021A") for line in own) else ["021A $aFähren"]
    return only("\n".join([f"002@ $0{kind}", "003@ $01", *title, *own])).record


def test_a_book_with_its_copies():
    found = only(THESIS)
    assert (found.id, found.record.leader, found.repairs) == ("100000010", "00000nam a2200000 c 4500", ())
    assert found.unconverted == ("220B",)
    assert lines(found.record) == [
        "001 100000010",
        "005 20180502143346.0",
        "008 861106s1986    gw ||||| |||||||||||ger d",
        "020 __ $a316148410X$ckart. : EUR 12",
        "035 __ $a(DE-599)GBV100000010",
        "040 __ $bger",
        "044 __ $cXA-DE",
        "100 1_ $aStein, Jörg$d1950-$eVerfasserIn$0(DE-588)123456789$4aut",
        "245 14 $aDie Fähren der Elbe$beine Geschichte$cvon Jörg Stein",
        "250 __ $a2. Aufl.",
        "264 _1 $aStade$bUfer-Verlag$c1986",
        "300 __ $a212 S.$c21 cm",
        "490 1_ $aFlüsse$v12",
        "500 __ $aPreis: 12 $",
        "651 _7 $aElbe$0(DE-588)4000000-1$2gnd",
        "830 _0 $aFlüsse$v12$w100000037",
        "852 __ $aILN 22$cLS$hGeo 12$xEPN 555",
        "852 __ $aILN 22$hGeo 12a$xEPN 556$zMit Karte",
    ]


@pytest.mark.parametrize("name", SERIALISATIONS)
def test_every_serialisation_gives_the_same_records(name):
    assert read(written_as(name, THESIS, VOLUME, WHOLE_SET)) == [
        only(one).record for one in (THESIS, VOLUME, WHOLE_SET)
    ]


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16", "utf-8-sig"])
@pytest.mark.parametrize("name", ["plain", "download"])
def test_a_file_as_windows_saves_it(name, encoding):
    text = re.sub("\r?\n", "\r\n", written_as(name, THESIS, VOLUME))
    assert read(text.encode(encoding)) == [only(THESIS).record, only(VOLUME).record]


@pytest.mark.parametrize("written", [as_xml, as_ppxml])
def test_inside_sru_and_oai_pmh(written):
    sru = (
        f"<searchRetrieveResponse><record><recordData>{written(THESIS)}</recordData></record></searchRetrieveResponse>"
    )
    header = "<header><identifier>oai:x:7</identifier></header>"
    oai = f"<OAI-PMH><record>{header}<metadata>{written(THESIS)}</metadata></record></OAI-PMH>"
    assert read(sru) == read(oai) == read(THESIS)


def test_a_download_is_the_same_original_at_any_place_in_a_search():
    assert pieces(as_download(VOLUME))[0].data == pieces(as_download(VOLUME).replace("TTL: 1", "TTL: 9"))[0].data


def test_a_dump_has_a_separator_before_each_level():
    title, library, copy = "002@ \x1f0Aau\x1e003@ \x1f01\x1e", "101@ \x1fa22\x1e", "209A/01 \x1faZ 1\x1e"
    dump = f"{'1':22}\x1e{title}\x1d{library}\x1d{'1  22 5':22}\x1e{copy}\x1d"
    assert [lines(book, "852") for book in read(dump * 2)] == [["852 __ $aILN 22$hZ 1"]] * 2


@pytest.mark.parametrize(
    ("own", "expected"),
    [
        (["004A $0978-3-16-148410-0$f : hardback"], "020 __ $a9783161484100$qhardback"),
        (["007I $So$0123"], "035 __ $a(OCoLC)123"),
        (["021A $aFähren$fFerries$hA. Roy"], "245 00 $aFähren =$bFerries$cA. Roy"),
        (["021A $aMail an post@ufer.example"], "245 00 $aMail an post@ufer.example"),
        (["021C $lB$aDie @Weser"], "245 00 $aFähren$nB$pDie Weser"),
        (["021A $aDie\xa0@Fähre"], "245 04 $aDie\xa0Fähre"),
        (["021C $rT. 1, Elbe"], "245 00 $aFähren$nT. 1, Elbe"),
        (["022A $aThe @ferries"], "130 4_ $aThe ferries"),
        (["028A $dUte$cvon$aBrink$BHrsg."], "100 1_ $aBrink, Ute von$eHrsg."),
        (["028A $PAnna$nII.$lKönigin"], "100 0_ $aAnna$bII.$cKönigin"),
        (["028C $9100000029$7Tp1$Agnd$0123$E1901$G1980$dUte$aBrink"], "700 1_ $aBrink, Ute$d1901-1980$0(DE-588)123"),
        (["028C $91000000028Brink, Ute *1950-* ; ID: gnd/123"], "700 1_ $aBrink, Ute$d1950-$0(DE-588)123"),
        (["029F $9100000029$8Stade <Kreis> / Archiv"], "710 2_ $aStade <Kreis>$bArchiv$0(PPN)100000029"),
        (["029A $9100000029Fährtag$$n2.$$d2017 ; ID: gnd/123"], "111 2_ $aFährtag$n2.$d2017$0(DE-588)123"),
        (["036F $9100000029Flüsse ; ZDB-ID: 12-3$l4"], "830 _0 $aFlüsse$v4$w100000029$w(DE-600)12-3"),
        (["037C $dDissertation$eUniversität Kiel$f1952"], "502 __ $bDissertation$cUniversität Kiel$d1952"),
        (["039D $iAuch als$nOnline$CISBN$69783161484100"], "776 08 $iAuch als$nOnline$z9783161484100"),
        (["039E $bs$9100000029$gAbvz$012-3$YDie @Brücke"], "785 00 $tDie Brücke$w100000029$w(DE-600)12-3"),
        (["031A $d4$j1974$e2$h10-19", "039B $9100000029"], "773 08 $g4 (1974), 2, Seite 10-19$w100000029"),
        (["041A $af Wörterbuch"], "655 _7 $aWörterbuch$2gnd"),
        (["044A $aFerries$aHistory"], "650 _0 $aFerries$xHistory"),
        (["045Q/01 $910000002955.60$$jSchifffahrt"], "084 __ $a55.60$2bkl"),
        (["101@ $a9", "231@/01 $d1$j1950$n3$k1952", "247C/01 $TDE-9$aUB"], "852 __ $31.1950 - 3.1952$aDE-9$bUB"),
        (["101@ $a9$bDE-9"], "852 __ $aDE-9"),
    ],
)
def test_a_field(own, expected):
    assert lines(converted(*own), expected[:3]) == [expected]


@pytest.mark.parametrize(
    ("kind", "own", "leader", "form", "dates"),
    [
        ("Obvz", ["011@ $a2001"], "as ", "o", "c20019999"),
        ("Eau", ["011@ $a1990$r1791"], "am ", "a", "r19901791"),
        ("Bau", ["002C $bprm", "011@ $a19XX"], "jm ", " ", "s19uu    "),
        ("Acu", ["011@ $a1990$b1995"], "ama", " ", "m19901995"),
        ("Asu", [], "aa ", " ", "nuuuuuuuu"),
    ],
)
def test_material_and_dates(kind, own, leader, form, dates):
    book = converted(*own, kind=kind)
    assert (book.leader[6:8] + book.leader[19], book.first("008")[23], book.first("008")[6:15]) == (leader, form, dates)


def test_a_volume_stands_under_its_set_only_if_its_title_cannot_stand_alone():
    link = "773 08 $tDas Buch der Häfen$gBd. 2$w100000053"
    assert lines(only(VOLUME).record, "245", "490", "773") == ["245 04 $aDas Buch der Häfen$nBd. 2$pOstsee", link]
    independent = only(VOLUME.replace("Afu", "AFu")).record
    assert lines(independent, "245", "490", "773") == ["245 00 $aOstsee", "490 0_ $aDas Buch der Häfen$vBd. 2", link]


def test_a_volume_of_a_series_without_any_title_takes_that_of_the_series():
    assert lines(only("002@ $0Afu\n003@ $01\n036E $aFlüsse$l1981").record, "245") == ["245 00 $aFlüsse$n1981"]


def test_text_copied_from_a_web_page_has_other_blanks():
    assert read(re.sub("(?m)^(....) ", "\\1\xa0", VOLUME)) == read(VOLUME)


def test_a_second_script_goes_to_880():
    book = converted("021A $T01$UCyrl$aПаром", "021A $T01$ULatn$aParom")
    assert lines(book, "245", "880") == ["245 00 $6880-01$aParom", "880 00 $6245-01$aПаром"]


def test_a_name_that_is_only_a_link_is_counted():
    assert only(WHOLE_SET + "\n028A $9100000029").unconverted == ("028A",)


def test_a_deleted_record_deletes():
    assert only("001E $02000:06-11-24\n" + WHOLE_SET).kind == "deletion"


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        ("002@ $0Tp1\n003@ $07", "an authority record without a heading"),
        (VOLUME + "\n" + WHOLE_SET, "several PPNs"),
        ("037A $aA stray note", "only a part of a PICA record"),
        (VOLUME + "\nwrapped text", "no PICA field ('wrapped text') (id 100000061)"),
    ],
)
def test_a_record_that_is_no_whole_title_is_a_reject(bad, cause):
    book, reject = outcomes(written_as("plain", THESIS, bad))
    assert book.id == "100000010" and cause in reject


@pytest.mark.parametrize("name", ["normalised", "json lines", "json array", "xml", "ppxml"])
def test_a_file_that_is_cut_off_does_not_pass_for_whole(name):
    book, reject = read(written_as(name, THESIS, VOLUME)[:-30])
    assert book == only(THESIS).record and "cut off" in reject


@pytest.mark.slow
def test_the_master_of_a_volume_points_to_that_of_its_set(run, tmp_path):
    (tmp_path / "net.pp").write_text(written_as("plain", VOLUME, WHOLE_SET))
    masters = read(run("merge", str(tmp_path / "net.pp"), "-o", "-", "--format", "mrk").out)
    whole, volume = sorted(masters, key=lambda master: master.leader[19])
    assert volume.values("773", "w")[0] == f"(mastermerge){whole.first('001')}"
