indices:
  format: {normaliser: format}
  carrier: {normaliser: carrier}
  record_type: {fields: LDR/06, normaliser: verbatim, stored: false}
  title: {fields: 245abnp, normaliser: title, original_script: true}
  title_kind: {of: title, normaliser: title_kind}
  part: {fields: 245n, normaliser: numbering}
  part_title: {fields: 245p, normaliser: part_title}
  series: {fields: 490av 440av 830av, normaliser: series}
  heading: {fields: 100aD 700aDe45, normaliser: person, original_script: true, stored: false}
  named: {fields: 245c, normaliser: first_named, when: {heading: any}, stored: false}
  person: {of: [heading, named], normaliser: verbatim}
  statement: {fields: 245c, normaliser: words, words: 12, unless: {heading: any}}
  body: {fields: 110ab 111a 710ab 711a, normaliser: body}
  stated_dates: {fields: 260c 264|*1|c 264|*4|c, normaliser: dates, stored: false}
  vague_date: {of: stated_dates, pattern: u, normaliser: verbatim, stored: false}
  coded_dates: {fields: 008/06-14 > 260ab, normaliser: dates, unless: {vague_date: any}, stored: false}
  dates: {of: [stated_dates, coded_dates], normaliser: verbatim, stored: false}
  year: {of: dates, normaliser: year}
  published: {fields: 260c 264|*1|c > 008/06-14, normaliser: dates, first: true, when: {year: any}}
  date_kind: {fields: 260c 264|*1|c, normaliser: date_kind}
  decade: {of: dates, normaliser: decade}
  century: {of: dates, normaliser: century}
  original_year: {fields: 008/06-14 534c, normaliser: original_year}
  edition: {fields: 250a, normaliser: edition}
  pages: {fields: 300a, normaliser: pages}
  volumes: {fields: 300a, normaliser: volumes}
  publisher: {fields: 260b 264|*1|b > 264b, normaliser: publisher}
  initials: {fields: 260b 264|*1|b > 264b, normaliser: initials}
  place: {fields: 260a 264|*1|a, normaliser: place}
  language: {fields: 008/35-37 041a, normaliser: language, unless: {record_type: [j, g]}}
  translated: {fields: 041h 240l 130l, normaliser: compact, first: true}
  isbn: {fields: 020a, normaliser: isbn}
  issn: {fields: 022a, normaliser: issn}
  doi: {fields: 024a, normaliser: doi}
  ismn: {fields: 024a, normaliser: ismn}
  ean: {fields: 024|1*|a 024|3*|a, normaliser: ean}
  oclc: {fields: 035a, normaliser: oclc}
  lccn: {fields: 010a, normaliser: lccn}
  publisher_number: {fields: 028a, normaliser: publisher_number}
  scale: {fields: 034b > 255a, normaliser: scale}
  coordinates: {fields: 034df > 255c, normaliser: coordinates}
  score_kind: {normaliser: score_kind, when: {format: score}}
  host: {fields: 773t, normaliser: words, words: 6}
  host_part: {fields: 773g, normaliser: numbering}
  source: {normaliser: source, unless: {format: [book, serial, article]}}
  era: {of: decade, pattern: "^(1[4-8]|19(?=[0-6]))", normaliser: verbatim}
  run: {fields: 260c 264|*1|c, pattern: "\\d{4}\\W?-", normaliser: compact}
  pamphlet: {of: pages, pattern: "^[1-4]?[0-9]$", normaliser: verbatim}
  creator: {fields: 100aD > 700aD, normaliser: person, first: true}

dividers:
  year: {index: year, margin: 2}
  pages: {index: pages, margin: 5}
  rough_pages: {index: pages, margin: 5, percent: 10}
  person: {index: person, normaliser: surname, by_script: true}
  part: {index: part}
  title: {index: title, normaliser: title_stems, nested: 4}
  number: {index: title, normaliser: title_numbers}

keys:
  matchkey:
    parts: [{index: title, normaliser: matchkey}, format, carrier]
    divide_by: [year, pages, person, part]
  isbn:
    parts: [isbn, format, carrier]
    divide_by: [year, pages, title, part]
  issn:
    parts: [issn, format, carrier]
    divide_by: [title]
  oclc:
    parts: [oclc, format, carrier]
    divide_by: [year, pages, title]
  author_year:
    parts: [{index: creator, normaliser: surname}, year, format, carrier]
    divide_by: [part, number, title]
  author_pages:
    when: {era: any}
    unless: {isbn: any}
    parts: [{index: creator, normaliser: surname}, pages, format, carrier]
    divide_by: [year, part]
  imprint:
    unless: {isbn: any}
    parts: [year, pages, {index: place, words: 1}, format, carrier]
    divide_by: [part, title, person]
  doi:
    parts: [doi, format, carrier]
    divide_by: [year, title, part]

passes:
  edition:
    keys: [matchkey, isbn, issn, oclc, author_year, doi, author_pages, imprint]
    merge: 7.5
    review: 5.5
    kinds:
      book: {when: {format: book}}
      serial: {when: {format: serial}}
      recording: {when: {format: [sound, video]}}
      video: {when: {format: video}}
      old_book: {when: {format: book, era: any}, unless: {isbn: any}}
      from_plates: {when: {format: book, carrier: print, language: eng}, unless: {isbn: any, title_kind: generic}}
      worded_title: {when: {title_kind: [medium, long]}}
    rules:
      format: {subset: veto, conflict: veto, excused_by: [{format: subset, pages: equal, isbn: absent}, {format: subset, host: agree}]}
      carrier: {conflict: veto}

      year:
        agree: 2
        conflict: veto
        excused_by:
          - issn
          - {serial: both, next_year: similar}
          - {from_plates: both, old_book: both, pages: equal, next_year: similar}
          - {from_plates: both, old_book: both, set: equal, next_year: similar}
          - {from_plates: both, date_kind: [agree, missing], pages: [equal, overlap], near_year: similar}
          - {from_plates: both, date_kind: [agree, missing], set: equal, next_year: similar}
        excused: 0
      next_year: {index: year, compare: numbers, margin: 1}
      near_year: {index: year, compare: numbers, margin: 2}
      date_kind: {}
      next_published: {index: published, compare: numbers, margin: 1}
      no_year: {index: year, missing: -1.5, absent: -1.5, unless: {format: serial}, excused_by: [isbn, long_title, {year: missing, decade: agree}]}
      published:
        conflict: veto
        unless: {format: serial}
        excused_by:
          - {year: [equal, conflict]}
          - {from_plates: both, pages: [equal, missing]}
          - {from_plates: both, set: equal}
          - {book: both, next_published: similar, pages: [agree, missing, absent]}
          - {recording: both, publisher_number: agree}
          - {recording: both, isbn: agree}
          - {video: both, year: agree}
        excused: -1
      decade: {conflict: veto, excused_by: [{year: [agree, conflict]}]}
      century: {conflict: veto, excused_by: [{year: [agree, conflict]}]}
      original_year: {conflict: veto}

      pages:
        compare: pages
        margin: 5
        percent: 10
        equal: 3
        overlap: 1
        similar: veto
        conflict: veto
        excused_by: [{pages: similar, old_book: both, year: equal}, {pages: similar, isbn: agree, year: equal}]
        excused: -2
      early_pages: {index: pages, compare: numbers, margin: 1, conflict: veto, when: {century: [14, 15, 16, 17]}}
      pamphlet: {agree: -0.5}
      pamphlet_title: {index: title, compare: title, when: {pamphlet: any}, unless: {person: any}, similar: review, excused_by: [isbn, oclc, doi, series, {old_book: both, pages: equal}]}
      run: {missing: review, when: {format: book}, excused_by: [{pages: [agree, absent]}, set, isbn]}
      volumes: {conflict: veto, excused_by: [isbn, {pages: equal}, {old_book: both, set: conflict, year: equal}], excused: -1}
      set: {index: volumes, unless: {volumes: "1"}, agree: 2}

      title:
        compare: title
        equal: 4
        subset: 3.5
        similar: 3
        overlap: review
        conflict: veto
        missing: fail
        absent: fail
        excused_by:
          - {title: overlap, pages: equal, person: agree}
          - {title: overlap, pages: equal, pamphlet: absent}
          - {title: overlap, pages: overlap, person: agree, long_title: agree}
          - {title: overlap, set: agree}
          - {title: overlap, old_book: both, worded_title: both, pages: [missing, absent, overlap], publisher: agree, year: equal}
          - {title: overlap, series: equal}
          - {title: overlap, isbn: agree}
          - {title: overlap, issn: agree}
          - {title: overlap, publisher_number: agree}
          - {pages: equal, person: agree, long_title: agree, title_letters: similar, title_numbers: [equal, absent]}
          - {pages: equal, isbn: agree, long_title: agree, title_letters: similar, title_numbers: [equal, absent]}
        excused: 0
      title_letters: {index: title, compare: edit_distance, similarity: 0.8}
      title_numbers: {index: title, compare: numerals}
      short_title: {index: title_kind, when: {title_kind: short}, agree: -0.5}
      long_title: {index: title_kind, when: {title_kind: long}, agree: 1.5}
      generic_title: {index: title_kind, when: {title_kind: generic}, agree: -2.5}
      part: {conflict: veto, missing: veto, elsewhere: [title, series], excused_by: [{part: missing, old_book: both, pages: equal}, {part: missing, old_book: both, set: equal}, {part: missing, pages: equal, publisher_number: agree}], excused: -1}
      part_title: {compare: title, overlap: veto, conflict: veto, missing: veto, elsewhere: title}
      series: {compare: series, agree: 1.5, conflict: veto, excused_by: [{book: both, isbn: agree, pages: equal, oclc: agree}, {old_book: both, worded_title: both, person: agree, title: equal, pages: equal}], excused: -1}
      person: {compare: persons, agree: 2, similar: 1, conflict: veto, elsewhere: statement, excused_by: [{old_book: both, worded_title: both, pages: equal, title: [equal, subset], creator: [subset, overlap]}], excused: -1}
      creator: {compare: words}
      statement: {compare: words, agree: 1, overlap: 0}
      body: {compare: names, agree: 1.5, similar: 0.5, conflict: -1}
      edition: {compare: edition, agree: 1, overlap: 0, conflict: veto}
      publisher:
        compare: names
        agree: 2
        similar: 1
        conflict: veto
        elsewhere_on_conflict: true
        elsewhere: [body, initials, series, place]
        excused_by: [body, series, isbn, initials, {serial: both}, {video: both, place: agree, title: equal, year: equal}, publisher_number, oclc, {old_book: both, place: agree, year: equal, pages: equal}]
        excused: -1
      initials: {}
      place: {compare: names, agree: 0.5, conflict: -0.5}
      translated: {}
      language: {conflict: veto, excused_by: [{worded_title: both, translated: [absent, equal]}, publisher_number], excused: -1}
      isbn: {agree: 4, conflict: veto, excused_by: [{book: both, title: [equal, subset], published: [equal, missing, absent], publisher: [agree, missing, absent]}], excused: -2.5}
      issn: {agree: 4, conflict: veto}
      doi: {agree: 4, conflict: veto}
      ismn: {agree: 4, conflict: veto}
      oclc: {agree: 3}
      publisher_number: {agree: 3, conflict: -3}
      scale: {agree: 1, conflict: veto}
      coordinates: {agree: 1, conflict: veto}
      score_kind: {conflict: veto}
      host: {compare: words, agree: 2, conflict: veto}
      host_part: {compare: enumeration, agree: 3, conflict: veto}

clustering:
  tie_margin: 0.01
