<?xml version='1.0' encoding='UTF-8'?>
<collection xmlns="http://www.loc.gov/MARC21/slim" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://www.loc.gov/MARC21/slim http://www.loc.gov/standards/marcxml/schema/MARC21slim.xsd">
  <record>
    <leader>00000nam a2200000 i 4500</leader>
    <controlfield tag="001">b-2001</controlfield>
    <controlfield tag="008">210304s2004    enk           000 0 eng d</controlfield>
    <datafield tag="020" ind1=" " ind2=" ">
      <subfield code="a">9780999901014</subfield>
    </datafield>
    <datafield tag="100" ind1="1" ind2=" ">
      <subfield code="a">Quill, Marian</subfield>
      <subfield code="d">1951-</subfield>
      <subfield code="e">author</subfield>
    </datafield>
    <datafield tag="245" ind1="1" ind2="4">
      <subfield code="a">The salt roads</subfield>
      <subfield code="b">trade and travel in the medieval north</subfield>
      <subfield code="c">Marian Quill</subfield>
    </datafield>
    <datafield tag="264" ind1=" " ind2="1">
      <subfield code="a">York</subfield>
      <subfield code="b">Harbour</subfield>
      <subfield code="c">[2004]</subfield>
    </datafield>
    <datafield tag="300" ind1=" " ind2=" ">
      <subfield code="a">XII, 312 Seiten</subfield>
      <subfield code="b">Illustrationen</subfield>
    </datafield>
    <datafield tag="336" ind1=" " ind2=" ">
      <subfield code="b">txt</subfield>
      <subfield code="2">rdacontent</subfield>
    </datafield>
    <datafield tag="337" ind1=" " ind2=" ">
      <subfield code="b">n</subfield>
      <subfield code="2">rdamedia</subfield>
    </datafield>
    <datafield tag="338" ind1=" " ind2=" ">
      <subfield code="b">nc</subfield>
      <subfield code="2">rdacarrier</subfield>
    </datafield>
    <datafield tag="650" ind1=" " ind2="7">
      <subfield code="a">Salzhandel</subfield>
      <subfield code="2">gnd</subfield>
    </datafield>
    <datafield tag="852" ind1=" " ind2=" ">
      <subfield code="a">Stadtbibliothek Birkenau</subfield>
      <subfield code="h">Ge 410 QUI</subfield>
    </datafield>
    <datafield tag="856" ind1="4" ind2="2">
      <subfield code="3">Inhaltsverzeichnis</subfield>
      <subfield code="u">https://birkenau.example/toc/2001.pdf</subfield>
    </datafield>
  </record>
  <record>
    <leader>00000nam a2200000 i 4500</leader>
    <controlfield tag="001">b-2002</controlfield>
    <controlfield tag="008">210304s1998    gw            000 0 ger d</controlfield>
    <datafield tag="020" ind1=" " ind2=" ">
      <subfield code="a">3999902019</subfield>
    </datafield>
    <datafield tag="100" ind1="1" ind2=" ">
      <subfield code="a">Müller, Jörg</subfield>
      <subfield code="d">1944-</subfield>
      <subfield code="e">Verfasser</subfield>
    </datafield>
    <datafield tag="245" ind1="1" ind2="0">
      <subfield code="a">Bienen im Gebirge</subfield>
      <subfield code="b">ein Handbuch</subfield>
      <subfield code="c">Jörg Müller</subfield>
    </datafield>
    <datafield tag="250" ind1=" " ind2=" ">
      <subfield code="a">Dritte Auflage</subfield>
    </datafield>
    <datafield tag="264" ind1=" " ind2="1">
      <subfield code="a">Kempten</subfield>
      <subfield code="b">Almrausch-Verlag</subfield>
      <subfield code="c">1998</subfield>
    </datafield>
    <datafield tag="300" ind1=" " ind2=" ">
      <subfield code="a">187 Seiten</subfield>
      <subfield code="b">Illustrationen</subfield>
    </datafield>
    <datafield tag="650" ind1=" " ind2="7">
      <subfield code="a">Imkerei</subfield>
      <subfield code="2">gnd</subfield>
    </datafield>
    <datafield tag="852" ind1=" " ind2=" ">
      <subfield code="a">Stadtbibliothek Birkenau</subfield>
      <subfield code="h">La 220 MUE</subfield>
    </datafield>
  </record>
  <record>
    <leader>00000nam a2200000 i 4500</leader>
    <controlfield tag="001">b-2003</controlfield>
    <controlfield tag="008">210304s2007    gw            000 0 ger d</controlfield>
    <datafield tag="041" ind1="1" ind2=" ">
      <subfield code="a">ger</subfield>
      <subfield code="h">eng</subfield>
    </datafield>
    <datafield tag="100" ind1="1" ind2=" ">
      <subfield code="a">Quill, Marian</subfield>
      <subfield code="d">1951-</subfield>
    </datafield>
    <datafield tag="240" ind1="1" ind2="4">
      <subfield code="a">The salt roads</subfield>
      <subfield code="l">Deutsch</subfield>
    </datafield>
    <datafield tag="245" ind1="1" ind2="4">
      <subfield code="a">Die Salzstraßen</subfield>
      <subfield code="b">Handel und Reisen im mittelalterlichen Norden</subfield>
      <subfield code="c">Marian Quill</subfield>
    </datafield>
    <datafield tag="264" ind1=" " ind2="1">
      <subfield code="a">Lübeck</subfield>
      <subfield code="b">Kogge</subfield>
      <subfield code="c">2007</subfield>
    </datafield>
    <datafield tag="300" ind1=" " ind2=" ">
      <subfield code="a">335 Seiten</subfield>
    </datafield>
    <datafield tag="650" ind1=" " ind2="7">
      <subfield code="a">Salzhandel</subfield>
      <subfield code="2">gnd</subfield>
    </datafield>
    <datafield tag="852" ind1=" " ind2=" ">
      <subfield code="a">Stadtbibliothek Birkenau</subfield>
      <subfield code="h">Ge 411 QUI</subfield>
    </datafield>
  </record>
  <record>
    <leader>00000nam a2200000 i 4500</leader>
    <controlfield tag="001">b-2004</controlfield>
    <controlfield tag="008">210304s1989    enk           000 0 eng d</controlfield>
    <datafield tag="020" ind1=" " ind2=" ">
      <subfield code="a">9780999903018</subfield>
    </datafield>
    <datafield tag="100" ind1="1" ind2=" ">
      <subfield code="a">Okoro, Ifeoma</subfield>
    </datafield>
    <datafield tag="245" ind1="1" ind2="2">
      <subfield code="a">A flora of the fens</subfield>
      <subfield code="n">Vol. 2</subfield>
      <subfield code="p">Flowering plants</subfield>
      <subfield code="c">Ifeoma Okoro</subfield>
    </datafield>
    <datafield tag="264" ind1=" " ind2="1">
      <subfield code="a">Ely</subfield>
      <subfield code="b">Reedbed</subfield>
      <subfield code="c">1989</subfield>
    </datafield>
    <datafield tag="300" ind1=" " ind2=" ">
      <subfield code="a">402 Seiten</subfield>
    </datafield>
    <datafield tag="852" ind1=" " ind2=" ">
      <subfield code="a">Stadtbibliothek Birkenau</subfield>
      <subfield code="h">Bi 130 OKO 2</subfield>
    </datafield>
  </record>
  <record>
    <leader>00000nam a2200000 i 4500</leader>
    <controlfield tag="001">b-2005</controlfield>
    <controlfield tag="008">210304s1975    ru            000 0 rus d</controlfield>
    <datafield tag="100" ind1="1" ind2=" ">
      <subfield code="a">Зимин, Лев</subfield>
    </datafield>
    <datafield tag="245" ind1="1" ind2="0">
      <subfield code="a">Маяки Белого моря</subfield>
      <subfield code="c">Лев Зимин</subfield>
    </datafield>
    <datafield tag="264" ind1=" " ind2="1">
      <subfield code="a">Архангельск</subfield>
      <subfield code="b">Прибор</subfield>
      <subfield code="c">1975</subfield>
    </datafield>
    <datafield tag="300" ind1=" " ind2=" ">
      <subfield code="a">143 с.</subfield>
    </datafield>
    <datafield tag="852" ind1=" " ind2=" ">
      <subfield code="a">Stadtbibliothek Birkenau</subfield>
      <subfield code="h">Ru 75 ZIM</subfield>
    </datafield>
  </record>
  <record>
    <leader>00000nam a2200000 i 4500</leader>
    <controlfield tag="001">b-2006</controlfield>
    <controlfield tag="008">210304s1931    enk           000 0 eng d</controlfield>
    <datafield tag="100" ind1="1" ind2=" ">
      <subfield code="a">Pell, Agnes</subfield>
    </datafield>
    <datafield tag="245" ind1="1" ind2="0">
      <subfield code="a">Weather lore of the dales</subfield>
      <subfield code="c">Agnes Pell</subfield>
    </datafield>
    <datafield tag="264" ind1=" " ind2="1">
      <subfield code="a">Skipton</subfield>
      <subfield code="b">Crag Press</subfield>
      <subfield code="c">1931</subfield>
    </datafield>
    <datafield tag="300" ind1=" " ind2=" ">
      <subfield code="a">168 Seiten</subfield>
    </datafield>
    <datafield tag="852" ind1=" " ind2=" ">
      <subfield code="a">Stadtbibliothek Birkenau</subfield>
      <subfield code="h">Magazin 3107</subfield>
    </datafield>
  </record>
</collection>
