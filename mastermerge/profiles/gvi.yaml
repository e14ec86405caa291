# The matchkeys of the Gemeinsamer Verbündeindex, after Kirchhoff, Lohrum, Reh and Winkler, "De-Duplikationsverfahren
# und Einsatzszenarien im Gemeinsamen Verbündeindex", KIM workshop 2019.
# "Ours" marks a choice where they are silent. docs/profiles.md lists those; docs/rules.md explains the notation.
description: "GVI's three matchkeys: records with an equal key are one group, and nothing else is compared."

indices:
  # The first of: thesis (any 502), journal, ebook, book, article, music, sound, video, map, mixed, other.
  material: {normaliser: gvi_material}
  isbn: {fields: 020a > 020z > 0209, normaliser: isbn, first: true}
  author:
    fields: 100a > 110a > 111a > 700a > 710a > 711a > 245c
    pattern: "^[^,]+"  # The surname. Ours: a name that is not inverted counts whole.
    normaliser: compact
    first: true
  pubdate: {fields: 008/07-10 > 260c, pattern: '[0-9]{4}', normaliser: verbatim, first: true}
  publisher: {fields: 260b > 264b > 502c, normaliser: gvi_publisher, words: 2, first: true}

  title_words: {fields: 245a, words: 5, first: true, stored: false}
  sheet: {fields: 800v > 810v > 811v > 830v, when: {material: map}, first: true, stored: false}
  host_title: {fields: 773t, when: {material: article}, first: true, stored: false}
  host_part: {fields: 773g, when: {material: article}, first: true, stored: false}
  title: {of: [title_words, sheet, host_title, host_part], join: true, normaliser: compact, when: {title_words: any}}

# Ours: a key needs its ISBN or its title. Any other part that a record lacks stays empty.
keys:
  key1:
    parts: [material, isbn, &pubdate {index: pubdate, optional: true}]
  key2:
    parts:
      - material
      - &author {index: author, optional: true}
      - title
      - *pubdate
      - {index: publisher, normaliser: compact, optional: true}
  # GVI indexes this one without grouping by it. `explain` and `export --members` show it.
  key3:
    parts: [material, *author, title, *pubdate]
    shown: true

# The rules have no effects. They are here so that `explain` shows the parts of the keys.
passes:
  without_isbn:
    keys: key2
    unless: {isbn: any}
    rules: {material: {}, author: {}, title: {}, pubdate: {}, publisher: {}}
  with_isbn:
    keys: key1
    rules: {material: {}, isbn: {}, pubdate: {}}

# GVI also takes the cluster ids of other projects. docs/profiles.md shows how to add them, from a field or a table.
