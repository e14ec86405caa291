# swissbib's process in OCLC CBS, after G. Hipler and S. Witzig, "swissbib hinter den Kulissen", and S. Witzig's notes.
# "Ours" marks a choice where they are silent. docs/profiles.md lists those; docs/rules.md explains the notation.
description: "swissbib's CBS process: two keys, nineteen indices, three rules and no weights."

indices:
  # For the keys.
  format: {normaliser: format}
  carrier: {normaliser: carrier}
  matchkey: {fields: 245a, normaliser: word_beginnings, first: true}  # Ours: the recipe is unpublished.

  # Steps on the way to the nineteen.
  isbn: {fields: 020a, normaliser: isbn, stored: false}
  issn: {fields: 022a, normaliser: issn, stored: false}
  titles: {fields: 245abnp, stored: false}  # Adding 246ab brings true merges and false ones.
  bodies: {fields: 110ab 710ab, normaliser: words, stored: false}
  surnames: {fields: 100a 700a, pattern: "^[^,]+", normaliser: search_words, stored: false}
  statement: {fields: 245c, normaliser: words, unless: {surnames: any}, stored: false}
  dates: {fields: 008/06-14 > 260c 264|*1|c, normaliser: dates, stored: false}
  publisher_name: {fields: 260b 264|*1|b, normaliser: publisher, stored: false}

  # The nineteen.
  standard_number: {of: [isbn, issn], normaliser: verbatim}
  doi: {fields: 024a, normaliser: doi}
  ismn: {fields: 024a, normaliser: ismn}
  publisher_number: {fields: 028a, normaliser: publisher_number}
  title: {of: titles, pattern: &each_word '\S+', normaliser: verbatim}  # Ours: each word is an entry.
  body: {of: bodies, pattern: *each_word, normaliser: verbatim}
  person: {of: [surnames, statement], pattern: *each_word, normaliser: verbatim}
  year: {of: dates, normaliser: year}
  decade: {of: dates, normaliser: decade}
  century: {of: dates, normaliser: century}
  edition: {fields: 250a, normaliser: edition}
  part: {fields: 773g 490v 830v 440v 245n, normaliser: numbering}
  pages: {fields: 300a, normaliser: pages}
  volumes: {fields: 300a, normaliser: volumes}
  initials: {of: publisher_name, pattern: '(?<!\S)\S', normaliser: verbatim}
  publisher: {of: publisher_name, pattern: *each_word, normaliser: verbatim, when: {format: serial}}
  scale: {fields: 034b > 255a, normaliser: scale}
  coordinates: {fields: 034df > 255c, normaliser: coordinates}
  # Ours: what counts as non-text. swissbib's own masters merge scores, maps and recordings across sources.
  source: {normaliser: source, when: {format: [image, object, mixed]}}

# These only save time in big groups: each parts pairs that its index would forbid anyway.
dividers:
  year: {index: year}
  pages: {index: pages, margin: 5}
  person: {index: person}
  part: {index: part}

keys:
  matchkey:
    parts: [matchkey, format, carrier]
    divide_by: [year, pages, person, part]
  standard_number:
    parts: [standard_number, format, carrier]
    divide_by: [year, pages, person, part]

passes:
  cbs:
    keys: [matchkey, standard_number]
    # There are no weights, so candidates merge unless a rule forbids it. An index that only one record has never does.
    # Ours: which index follows the overlap rule, and which the subset rule.
    rules:
      # The overlap rule: one shared entry makes a merge possible, and none forbids it.
      standard_number: &overlap {conflict: veto}
      doi: *overlap
      ismn: *overlap
      publisher_number: *overlap
      person: *overlap
      year: *overlap
      decade: *overlap
      century: *overlap
      pages: {compare: numbers, margin: 1, conflict: veto}  # Its keeper thought a margin of 5 better.
      volumes: *overlap
      scale: *overlap
      coordinates: *overlap
      source: *overlap

      # The subset rule: one record's entries must lie wholly within the other's.
      title: &subset {conflict: veto, overlap: veto}
      body: *subset
      edition: *subset
      part: *subset
      initials: *subset
      publisher: *subset
