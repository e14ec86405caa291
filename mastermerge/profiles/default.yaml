indices:
  format: {normaliser: format}
  carrier: {normaliser: carrier}
  title: {fields: 245abnp, normaliser: title, original_script: true}
  title_kind: {of: title, normaliser: title_kind}
  title_numbers: {of: title, normaliser: title_numbers}
  part: {fields: 245n, normaliser: numbering}
  part_title: {fields: 245p, normaliser: part_title}
  series: {fields: 490av 440av 830av, normaliser: series}
  person: {fields: 100aD 700aDe45, normaliser: person, original_script: true}
  statement: {fields: 245c, normaliser: words, words: 8, unless: {person: any}}
  body: {fields: 110ab 111a 710ab 711a, normaliser: body}
  dates: {fields: 008/06-14 260c 264|*1|c 264|*4|c, normaliser: dates, stored: false}
  year: {of: dates, normaliser: year}
  decade: {of: dates, normaliser: decade}
  century: {of: dates, normaliser: century}
  original_year: {fields: 008/06-14 534c, normaliser: original_year}
  edition: {fields: 250a, normaliser: edition}
  pages: {fields: 300a, normaliser: pages}
  volumes: {fields: 300a, normaliser: volumes}
  publisher: {fields: 260b 264|*1|b > 264b, normaliser: publisher}
  initials: {fields: 260b 264|*1|b > 264b, normaliser: initials}
  place: {fields: 260a 264|*1|a, normaliser: place}
  language: {fields: 008/35-37 041a, normaliser: language}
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

dividers:
  year: {index: year, margin: 1}
  pages: {index: pages, margin: 4}
  person: {index: person, normaliser: surname, by_script: true}
  part: {index: part}
  title: {index: title, normaliser: title_stems}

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
    parts: [{index: person, normaliser: surname}, year, pages, format]
    divide_by: [part]

passes:
  edition:
    keys: [matchkey, isbn, issn, oclc, author_year]
    merge: 10
    review: 7
    rules:
      format: {conflict: veto}
      carrier: {conflict: veto}
      year: {agree: 2, conflict: veto}
      decade: {conflict: veto}
      century: {conflict: veto}
      pages: {compare: pages, margin: 4, agree: 3, similar: 2, conflict: veto}
      title: {compare: title, equal: 4, subset: 3, similar: 3, overlap: 0, conflict: veto, missing: fail, absent: fail}
      title_kind: {agree: -1}
      title_numbers: {overlap: veto, conflict: veto}
      part: {conflict: veto, missing: veto, elsewhere: title}
      part_title: {compare: words, overlap: veto, conflict: veto, missing: veto, elsewhere: title}
      series: {compare: series, agree: 1, conflict: veto}
      person: {compare: persons, agree: 2, similar: 0, conflict: veto, elsewhere: statement}
      body: {compare: names, agree: 1, conflict: -1}
      original_year: {conflict: veto}
      edition: {compare: edition, agree: 1, overlap: 0, conflict: veto}
      volumes: {agree: 2, conflict: veto}
      publisher: {compare: names, agree: 2, similar: 1, conflict: -4, elsewhere: [body, initials]}
      place: {compare: names, agree: 0.5, conflict: -1}
      language: {conflict: veto}
      isbn: {agree: 4, conflict: -3}
      issn: {agree: 4, conflict: veto}
      doi: {agree: 4, conflict: veto}
      ismn: {agree: 4, conflict: veto}
      oclc: {agree: 3}
      publisher_number: {agree: 3, conflict: -3}
      scale: {agree: 1, conflict: veto}
      coordinates: {agree: 1, conflict: veto}
      score_kind: {conflict: veto}
      host: {compare: words, agree: 2, conflict: veto}
      host_part: {compare: words, agree: 3, overlap: 0, conflict: veto}

clustering:
  tie_margin: 0.005
