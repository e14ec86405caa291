# The title level of PICA+ to MARC 21, as K10plus, the DNB and the ZDB use it. ../concordance.py explains the notation.
# A row without steps names the target of a field that needs code: see convert.py, titles.py, headings.py and links.py.
# A row for a tag with its occurrence, such as 045B/02, goes before the row for the tag.
fields:
  # Identifiers
  003D: 035 __ 0>z
  003O: 035 __ 0>a=(OCoLC)
  003S: 035 __ 0>a=(DE-576)
  003T: 035 __ 0>z=(OCoLC)
  004A: 020 __
  004C: 024 1_ 0>a
  004D: 020 __
  004F: 024 2_ 0>a f>c
  004I: 024 2_ 0>z f>c
  004J: 776 0_ 0A>z
  004L: 024 3_ 0>a
  004M: 027 __ 0>a
  004P: 776 0_ 0A>z
  004R: 024 7_ 0>a 2=hdl
  004U: 024 7_ 0>a 2=urn
  004V: 024 7_ 0>a 2=doi
  004W: 024 7_ 0>a 2=doi
  005A: 022 __ 0>a l m
  005B: 022 __ 0>y
  005I: 022 __ 0>a l m
  005P: 776 0_ 0>x
  006A: 010 __ 0>a
  006B: 016 7_ 0>a 2=Uk
  006G: 016 7_ 0>a 2=DE-101
  006L: 035 __
  006M: 024 7_ 0>a 2=vd18
  006S: 035 __ 0>z=(DE-576)
  006T: 015 __ 0>a 2=dnb
  006U: 015 __ 0>a 2=dnb
  006V: 024 7_ 0>a 2=vd16
  006W: 024 7_ 0>a 2=vd17
  006X: 035 __
  006Z: 035 __ 0>a=(DE-600)
  007C: 030 __ 0>a
  007D: 028 52 0>a b f>q
  007G: 035 __
  007H: 035 __
  007I: 035 __
  007P: 026 __ 0>e S>2 A>5
  007S: 510 4_ 0>a
  007Y: 024 8_ 0>a i>q

  # Content, media and carrier
  002C: 336 __ a b 3 2=rdacontent
  002D: 337 __ a b 3 2=rdamedia
  002E: 338 __ a b 3 2=rdacarrier
  013D: 655 _7 a x y z 2=gnd-content
  013E: 348 __ a 2=gnd-music
  013F: 385 __ a
  013G: 655 _7 a 2=gnd-carrier

  # Titles. titles.py makes the 245 from 021A, 021B, 021C, 021G and 036C.
  021F: 246 31 a d>b
  021G: 246 31 a d>b
  021M: 740 02 a
  022A: 240 10 a f g h>o k m n o p r s
  022A/01: 730 0_ a f g h>o k m n o p r s
  022S: 243 10 a
  025@: 246 3_ a
  026C: 210 1_ a
  027A: 246 3_ a
  046A: 246 1_ i a
  046C: 246 1_ i a
  046D: 247 10 a bi>f z>g
  047C: 246 3_ a

  # Names
  028A: 100 1_
  028B: 700 1_
  028C: 700 1_
  028D: 700 1_
  028E: 700 1_
  028G: 700 1_
  029A: 110 2_
  029E: 710 2_
  029F: 710 2_
  029G: 710 2_
  030F: 711 2_ a b>e j>n p>d k>c

  # Edition, imprint and series. convert.py makes the 300 from 034D, 034M, 034I and 034K.
  031@: 362 0_ a
  032@: 250 __ a ch+b
  032X: 382 __ a n p s v
  032Y: 383 __ a b c d e
  032Z: 384 __ a
  033A: 264 _1
  033B: 264 21 p>a n>b h>c
  033C: 264 _3 p>a n>b h>c
  033D: 751 __ p>a 4
  033E: 264 _2 p>a n>b h>c
  033F: 264 _0 p>a n>b h>c
  011F: 264 _4 n>c
  035E: 255 __ a
  035F: 255 __ a>b
  035G: 255 __ abcd+c
  036E: 490 0_
  036F: 830 _0
  036G: 490 0_

  # Notes
  017M: 540 __ a c>f u
  017R: 506 __ a f u
  020F: 520 __ a+a
  031C: 505 0_ ay+a
  037A: 500 __ a+a
  037B: 500 __ a+a
  037C: 502 __
  037G: 530 __ ab+a
  037H: 256 __ a
  046E: 500 __ a+a
  046G: 500 __ a+a
  046H: 500 __ a+a
  046L: 546 __ a+a
  046M: 501 __ adfhu+a
  046N: 511 0_ a+a
  046O: 500 __ a+a
  046P: 515 __ a+a
  046T: 500 __ a+a
  046U: 521 __ a
  046V: 508 __ a+a
  046X: 583 1_ a c f h i k l u z 3 5
  047I: 520 __ a+a
  047P: 555 __ a+a
  048H: 538 __ a+a

  # Class numbers and subjects
  041A: 650 _7
  044A: 650 _0
  044C: 650 _2
  044F: 653 __ afgs>a
  044G: 653 __ a
  044K: 650 _7
  044L: 650 _7
  044N: 653 __ a
  044S: 655 _4 a
  045A: 050 _4 a
  045B/00: 084 __ a 2=asb
  045B/01: 084 __ a 2=ssd
  045B/02: 084 __ a 2=sfb
  045B/03: 084 __ a 2=kab
  045C: 060 _4 a
  045E: 084 __ aef>a 2=sdnb
  045F/00: 082 04 a A>q
  045H/00: 082 04 a A>q
  045Q: 084 __ a 2=bkl
  045R: 084 __ a 2=rvk
  045T: 084 __ a 2=rvk
  045U: 084 __ e>a 2=sdnb
  045V: 084 __ a i>2 q
  045X: 084 __ a i>2

  # Links
  036D: 773 08
  039B: 773 08
  039C: 770 08
  039D: 776 08
  039E: 787 08
  039H: 775 08
  039I: 776 08
  039M: 775 08
  039N: 787 08
  039P: 787 08
  039Q: 787 08
  039S: 787 08

  # Addresses. The second indicator tells the resource itself (0) from a version (1) and from something related (2).
  009P: 856 4_ a>u 3 q y z
  009Q: 856 40 au>u 3 q y z
  017C: 856 40 u 3 m n q x y z
  017D: 856 41 u 3 m n q x y z
  017F: 856 42 u 3 m n q x y z
  017G: 856 42 u 3 m n q x y z
  017H: 856 42 u 3 m n q x y z

# The fields that together make a reproduction's 533, and a 300
reproduction: {032C: a, 033N: p>b n>c, 011B: a>d, 033Q: a>e, 036L: a>f}
extent: {034D: a+a, 034M: a+b, 034I: a+c, 034K: a+e}

# 002C $b to Leader/06
content_types: {
  txt: a, tct: a, ntm: c, tcm: c, cri: e, crd: e, crf: e, crm: e, crt: e, tdi: g, tdm: g, spw: i, snd: i, prm: j,
  sti: k, cop: m, cod: m, tdf: r,
}
# The first letter of 002@ to Leader/06, for a record without 002C
materials: {B: g, D: t, G: j, H: t, I: k, K: e, M: c, S: m, V: r, Z: o}
# The first letter of 002@ to the form of item in the 008
forms: {C: f, E: a, O: o, S: q}
# The second letter of 002@ to Leader/07 and /19. A dash is a blank.
levels: {b: s-, d: s-, c: ma, E: ma, f: mc, F: mb, o: a-, s: a-, v: mc}
# 018@ $a to 008/18
frequencies: {d: d, t: i, c: c, w: w, e: e, s: s, m: m, b: b, q: q, f: f, a: a, g: g, h: h, z: z}
# 010@ to 041
languages: {a: a, b: k, c: h, d: b, e: g, f: j}
# The second letter of a linked authority record's type to the tag of its subject heading
subject_tags: {p: 600, n: 600, b: 610, f: 611, u: 630, s: 650, g: 651}
# An authority record's 007K and 007N $a to the code of that authority file
authority_files: {gnd: DE-588, pnd: DE-588a, gkd: DE-588b, swd: DE-588c, dma: DE-101c}
# The values of an authority record's 008@ $a that end it, and what became of it
endings: {d: deleted, zd: deleted, u: redirected, zu: redirected, s: split}
# 039E $b
successions: {f: 780 00, s: 785 00}
# A link's $C to the subfield and the prefix of the number in its $6
link_numbers: {ISBN: z, ISSN: x, DOI: o, URN: o, DLC: w(DLC), DNB: w(DE-101), ZDB: w(DE-600), OCoLC: w(OCoLC)}
