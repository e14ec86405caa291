# The steps of Knihovny.cz, after Kurfürstová, Žabičková and Cejpek, "Deduplikace na portálu Knihovny.cz",
# Knihovna 34(1), 2023.
# "Ours" marks a choice where they are silent. docs/profiles.md lists those; docs/rules.md explains the notation.
description: "Knihovny.cz's 28 steps in two waves: any step that matches two records joins their clusters."

indices:
  source: {normaliser: source, stored: false}
  # List the sources that catalogue together, and so have equal numbers in 001.
  cluster_id: {fields: "001", normaliser: verbatim, when: {source: []}}
  # The union catalogue's 910 gives a library's code and its record's number. List the sources that are named by that
  # code, so that their own records are found by it too.
  record_id: {normaliser: record_id, stored: false}
  own_id: {of: [source, record_id], join: true, normaliser: compact, when: {source: []}, stored: false}
  holder_id: {fields: 910aw, normaliser: knihovny_holding, stored: false}
  union_id: {of: [holder_id, own_id], normaliser: verbatim}

  material: {normaliser: format}
  carrier: {normaliser: carrier, stored: false}
  format: {of: [material, carrier], join: true, normaliser: verbatim}
  for_the_blind:  # Ours: a recording that says so.
    fields: 245h 250a 300a 500a 521a 655a
    pattern: (?i)nevidom|zrakově postižen|slepeck|for the blind|talking book|daisy|blindenhör
    when: {material: sound}

  title: {fields: 245abnp, normaliser: knihovny_title, first: true}
  subtitle: {fields: 245b, stored: false}
  short_title: {fields: 245anp, normaliser: knihovny_title, first: true, when: {subtitle: any}, stored: false}
  long_title: {of: [title, short_title], normaliser: verbatim, min_letters: 17}
  anp_title: {fields: 245anp, normaliser: knihovny_title, first: true, when: {material: book}}

  isbn: {fields: 020a, normaliser: isbn}
  issn: {fields: 022a, normaliser: issn}
  ismn: {fields: 024|2*|a, normaliser: ismn}
  ean: {fields: 024|3*|a, normaliser: ean}
  cnb: {fields: 015a, pattern: '(?i)^\s*cnb ?[0-9]+', normaliser: compact, join: false}
  oclc: {fields: 035a, normaliser: oclc}
  uuid: {fields: 856u 911u, pattern: "(?i)uuid(?::|%3A)([0-9a-f-]{36})", normaliser: compact}
  publisher_number: {fields: 028a, normaliser: compact}

  year: {fields: 264c > 260c > 008/07-10, pattern: '(?<!\d)[12]\d{3}(?!\d)', normaliser: verbatim, first: true}
  from_1850: {of: year, pattern: "^(?:18[5-9]|19|2)", normaliser: verbatim, when: {material: serial}}
  author: {fields: 100a > 700a, normaliser: compact, first: true}
  author_id: {fields: 1007 > 7007, normaliser: compact, first: true}
  pages: {fields: 300a, pattern: "[0-9]+", normaliser: verbatim, first: true}
  scale: {fields: 255a, normaliser: scale, when: {material: map}}  # Published as a key, but for no step.
  language: {fields: 041a > 008/35-37, normaliser: knihovny_language, first: true}
  host_title: {fields: 773t, normaliser: compact, first: true}
  host_id: {fields: 773x > 773z, normaliser: compact, first: true}
  host_part: {fields: 773g, normaliser: compact, first: true}
  publisher: {fields: 264b > 260b, normaliser: compact, join: false, first: true}
  edition: {fields: 250a, normaliser: compact, first: true, when: {material: book}}

# These only save time in big groups: each parts pairs that its steps would refuse anyway.
dividers:
  pages: {index: pages, margin: 5, percent: 6}
  author: {index: author}
  isbn: {index: isbn}
  cnb: {index: cnb}

# The keys only bring a step its candidates. Its rules decide.
keys:
  cluster_id: {parts: [cluster_id]}
  union_id: {parts: [union_id]}
  isbn: {parts: [isbn, year]}
  issn: {parts: [issn], when: {material: serial}}
  ismn: {parts: [ismn, year]}
  ean: {parts: [ean, year]}
  cnb: {parts: [cnb]}
  oclc: {parts: [oclc]}
  uuid: {parts: [uuid]}
  publisher_number: {parts: [publisher_number, title]}
  long_title: {parts: [author_id, long_title], when: {pages: any}, divide_by: [pages, isbn, cnb]}
  talking_book: {parts: [author_id, title, year], when: {for_the_blind: any}}
  article: {parts: [host_part, title, author, year]}
  anp_title: {parts: [anp_title, author, year]}
  # Ours: where no number leads to them, similar titles must share their first or their last eight letters.
  title_start:
    parts: [&start {index: title, letters: 8}, year, language]
    when: {pages: any}
    divide_by: [pages, author, isbn, cnb]
  title_end:
    parts: [&end {index: title, pattern: "(?<=.).{8}$"}, year, language]
    when: {pages: any}
    divide_by: [pages, author, isbn, cnb]
  serial_start: {parts: [*start, year], when: {from_1850: any}}
  serial_end: {parts: [*end, year], when: {from_1850: any}}

# A step that fails forbids nothing: another may match, and a third record may link the two.
# Each comparison is spelled out where it is first used: equal, similar_title, not_different and similar_pages.
passes:
  step_1:
    keys: cluster_id
    rules: {cluster_id: {}}
  step_2:
    keys: union_id
    rules:
      union_id: &equal {conflict: fail, missing: fail, absent: fail}
      title: &similar_title
        <<: *equal
        compare: beginnings
        # Ours: these two figures, and the words of titles in which one letter makes another publication.
        similarity: 0.9
        prefix: 16
        excluded: [vyrocnizprava, rocenka, rocnik, sbornik, ucebnice, pracovni, trida, tridu, tridy, mapa, annualreport]
  step_3:
    keys: isbn
    unless: {material: serial}
    rules: {isbn: *equal, title: *equal, year: *equal, format: *equal}
  step_4:
    keys: cnb
    unless: {material: serial}
    rules: {cnb: *equal, title: *equal, year: *equal, format: *equal}
  step_5:
    keys: long_title
    rules:
      long_title: *equal
      author_id: *equal
      isbn: &not_different {conflict: fail}
      cnb: *not_different
      pages: &similar_pages {<<: *equal, compare: numbers, margin: 5, percent: 5}  # Ours: the two margins.
  step_6:
    keys: ean
    when: {material: [sound, video]}
    rules: {ean: *equal, title: *equal, year: *equal, format: *equal}
  step_7:
    keys: talking_book
    when: {for_the_blind: any}
    rules: {title: *equal, author_id: *equal, year: *equal}
  step_8:
    keys: publisher_number
    rules: {title: *equal, publisher_number: *equal, year: *equal, format: *equal}
  step_9:
    keys: cnb
    unless: {material: serial}
    rules: {cnb: *equal, title: *similar_title, year: *equal}
  step_10:
    keys: oclc
    unless: {material: serial}
    rules: {oclc: *equal, title: *similar_title, year: *equal}
  step_11:
    keys: ismn
    unless: {material: serial}
    rules: {ismn: *equal, title: *similar_title, year: *equal}
  step_12:
    keys: issn
    when: {material: serial}
    rules: {issn: *equal, title: *equal}
  step_13:
    keys: cnb
    when: {material: serial}
    rules: {cnb: *equal, title: *equal}
  step_14:
    keys: uuid
    rules: {uuid: *equal, title: *similar_title}
  step_15:
    keys: issn
    when: {material: serial}
    rules: {issn: *equal, title: *similar_title}
  step_16:
    keys: cnb
    when: {material: serial}
    rules: {cnb: *equal, title: *similar_title}
  step_17:
    keys: oclc
    when: {material: serial}
    rules: {oclc: *equal, title: *similar_title}
  step_18:
    keys: [title_start, title_end]
    rules:
      year: *equal
      language: *equal
      author: *not_different
      isbn: *not_different
      cnb: *not_different
      pages: *similar_pages
      title: *similar_title
  step_19:
    keys: [serial_start, serial_end]
    when: {from_1850: any}
    rules: {title: *similar_title, year: *equal}
  step_20:
    keys: article
    rules: {title: *equal, author: *equal, year: *equal, host_id: *equal, host_part: *equal}
  step_21:
    keys: article
    rules: {title: *equal, author: *equal, year: *equal, host_title: *equal, host_part: *equal, host_id: *not_different}

  # The second wave sees only the records that the first left alone, and its clusters stay apart from the first's.
  step_22:
    wave: 2
    keys: anp_title
    rules: {anp_title: *equal, author: *equal, year: *equal, publisher: *equal}
  step_23:
    wave: 2
    keys: anp_title
    rules: {anp_title: *equal, author: *equal, year: *equal, edition: *equal}
  step_24:
    wave: 2
    keys: anp_title
    rules: {anp_title: *equal, author: *equal, year: *equal, pages: *equal}
  step_25:
    wave: 2
    keys: isbn
    rules: {anp_title: *equal, isbn: *equal, year: *equal, pages: *equal}
  step_26:
    wave: 2
    keys: cnb
    unless: {material: score}
    rules: {cnb: *equal, pages: *equal}
  step_27:
    wave: 2
    keys: cnb
    rules: {cnb: *equal, title: *equal}
  step_28:
    wave: 2
    keys: ismn
    rules: {ismn: *equal, year: *equal, pages: *equal}
