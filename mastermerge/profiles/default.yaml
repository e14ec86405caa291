# The default rules. Two records are compared fact by fact. A veto keeps them apart. All other evidence has a weight,
# and the sum of the weights gives the probability of a duplicate.
# The four lists under `rules` decide. What follows them is for look-up: the weights, the keys, and the fields of each
# index. docs/matching.md explains the method, docs/rules.md the notation, and docs/recipes.md how to change it.
description: A few vetoes for what makes another edition, and learnt weights for all other evidence

passes:
  evidence:
    keys: [matchkey, isbn, issn, doi, ean, oclc, title_pages, author_year, word_pages]
    # The probabilities from which a pair is merged, and from which it is listed for review.
    merge: 0.5
    review: 0.03
    identifiers: [isbn, issn, doi, ismn, ean, publisher_number, oclc, lccn, citation, document_number]
    confirmed_by: [year, pages, volumes]
    # A rule compares the index of its own name, unless it names another.
    rules:
      # 1. Vetoes: what a cataloguer would make a new record for.
      # Material and carrier
      format: {conflict: veto}
      carrier: {conflict: veto}
      other_version:
        {compare: links, elsewhere: [oclc, lccn], similar: veto, reason: One record names the other as another version}
      # An e-book often repeats the ISBN of the printed book. This second veto keeps such pairs out of the review queue.
      online_extent: {when_either: {carrier: print}, missing: veto, reason: One record describes an online resource}
      # Year and edition
      year: {compare: years, margin: 10, unless: {format: serial}, similar: veto, conflict: veto, missing: -2, absent: -2}
      original_year: {conflict: veto}
      edition: {compare: edition, conflict: veto, needs_identifier: overlap}
      version: {compare: words, overlap: veto, conflict: veto, needs_identifier: missing}
      # Volume or part
      part: {conflict: veto}
      part_title: {compare: title_wording, overlap: review, conflict: veto}
      title_numbering: {index: title, compare: title_numbering, conflict: veto}
      isbn_volume: {conflict: veto}
      # A whole set and one part of it. With the same number of pages, one record may only have left the part out.
      only_a_part:
        {index: part, unless: {part_title: any}, elsewhere: [title, series], missing: veto, excused_by: {pages: equal}, excused: review}
      only_a_named_part: {index: part_name, elsewhere: title, missing: veto, excused_by: {pages: equal}, excused: review}
      # Performer or translator; music; platform
      roles: {compare: roles, conflict: veto}
      music: {compare: labelled, conflict: veto}
      score_kind: {conflict: veto}
      platform: {compare: labelled, conflict: veto}
      # Maps
      scale: {compare: numbers, percent: 2, conflict: veto}
      coordinates: {compare: coordinates, margin: 2, conflict: veto}
      sheet: {index: series, compare: series_numbers, when: {format: map}, conflict: veto}
      # Meetings, early books and serials
      meeting: {compare: labelled, conflict: veto}
      citation: {compare: labelled, conflict: veto}
      issn: {elsewhere: other_issn, elsewhere_on_conflict: true, conflict: veto}
      qualifier: {compare: qualifiers, overlap: veto, conflict: veto}
      # Articles and chapters
      host: {compare: words, conflict: veto, needs_identifier: overlap}
      host_part: {compare: enumeration, when_either: {format: article}, conflict: veto}
      chapter:
        {index: host, when: {format: book}, elsewhere: title, similar: veto, reason: One record is a part of the other}
      unique_item:
        missing: veto
        needs_identifier: [agree, conflict]
        reason: A manuscript, an archive, a proof or an original picture exists only once

      # 2. Only a cataloguer may merge these.
      other_title: {index: title, compare: title_wording, conflict: review, missing: fail, absent: fail}
      other_wording:
        {index: title, compare: title_wording, when: {era: recent, format: book}, overlap: review, excused_by: {pages: equal}}
      other_length: {index: pages, compare: pages, margin: 5, percent: 5, conflict: review}
      translation: {index: language, when_either: {translated: any}, conflict: review, excused_by: target_language}
      discs:
        {index: volumes, compare: volumes, when: {format: [sound, video]}, conflict: review, excused_by: [isbn, ean]}
      # The mono and the stereo issue of an LP differ only in the letters before their number.
      label_prefix: {compare: words, conflict: review}
      proofs:
        index: unique_item
        when: {isbn: any}
        agree: review
        excused_by: oclc
        reason: Proofs bear the ISBN of the book, and not a number of their own
      anonymous_title:
        index: title_kind
        when: {title_kind: generic}
        unless: {person: any, body: any, host_part: any}
        agree: fail
        excused_by: [isbn, issn, doi, oclc]
        reason: The title is a very common one, and no author is named
      # No cataloguer could decide these, and a collection of a thousand "[Photograph]" would fill the review queue.
      mere_caption:
        index: title_kind
        when: {title_kind: short}
        unless: {person: any, body: any, publisher: any, place: any, pages: any, host: any, scale: any}
        agree: fail
        excused_by: [isbn, issn, doi, ismn, ean, publisher_number, oclc, lccn]
        reason: The records give only a short title

      # 3. Strong signs of another edition. Only a shared identifier, with the same year and extent, outweighs them.
      later_edition: {needs_identifier: missing}
      # Sibling titles. An agency's reports and leaflets differ in one word, and in nothing else.
      title_addition: {index: title, compare: title_additions, needs_identifier: conflict}
      title_names: {compare: lookalikes, needs_identifier: conflict}
      report_title:
        {index: title, compare: title_wording, when: {era: recent, format: book}, unless: {person: any}, needs_identifier: overlap}
      leaflet_title:
        {index: title, compare: title_wording, when: {pamphlet: any}, unless: {person: any}, needs_identifier: [similar, overlap]}
      # Another author, agency or ensemble
      author: {compare: authors, elsewhere: [person, statement], elsewhere_on_conflict: true, needs_identifier: conflict}
      agency: {index: body, compare: sibling_bodies, unless: {person: any}, needs_identifier: conflict}
      ensemble: {index: body, compare: names, when: {format: sound}, needs_identifier: [similar, conflict]}
      # A serial changes its publisher. Of a film, one record names the label and another the distributor.
      other_publisher:
        index: publisher
        compare: publishers
        elsewhere: [body, printer, person, series]
        elsewhere_on_conflict: true
        unless: {format: serial, carrier: [dvd, blu-ray, videocassette]}
        needs_identifier: conflict
      # A partner in another town issues its own edition.
      partner:
        index: publisher
        compare: publishers
        elsewhere: [body, printer, person, series]
        elsewhere_on_conflict: true
        when: {era: recent, format: book}
        similar: -1
        needs_identifier: similar
        excused_by: {place: [agree, missing, absent]}
      # Another number, date or place
      series: {compare: series_numbers, needs_identifier: conflict}
      document_number: {needs_identifier: conflict}
      report_number: {compare: labelled, needs_identifier: conflict}
      doi: {needs_identifier: conflict}
      ean: {needs_identifier: conflict}
      label_number:
        {index: publisher_number, compare: publisher_numbers, when: {format: [sound, video]}, needs_identifier: conflict}
      stream: {index: address, compare: labelled, when: {format: [sound, video]}, needs_identifier: conflict}
      day: {compare: days, needs_identifier: conflict}
      meeting_place: {compare: names, needs_identifier: conflict}
      # Another language. Only in an old record with a title of several words is it surely a wrong code.
      recent_language: {index: language, when: {era: recent}, needs_identifier: conflict}
      short_language: {index: language, when_either: {title_kind: [generic, short]}, needs_identifier: conflict}
      parallel_language: {index: language, when_either: {parallel_title: any}, needs_identifier: conflict}
      stream_language: {needs_identifier: conflict}
      # Another extent. In a hand-press book, a few more pages mean another setting of the type.
      recent_volumes: {index: volumes, compare: volumes, when: {era: recent, format: book}, needs_identifier: conflict}
      minutes: {compare: numbers, margin: 1, percent: 4, needs_identifier: conflict}
      hand_press_pages: {index: pages, when: {era: hand press}, compare: numbers, margin: 1, needs_identifier: conflict}
      other_set: {index: volumes, compare: volumes, when: {format: book}, unless: {volumes: 1}, needs_identifier: conflict}
      # Without a count of pages, nothing shows that a slight difference is only a slip.
      unpaged_year: {index: year, compare: years, when: {format: book}, unless: {pages: any}, needs_identifier: overlap}
      unpaged_height: {index: height, compare: numbers, margin: 4, unless: {pages: any}, needs_identifier: conflict}
      unpaged_title:
        {index: title, compare: title_wording, when: {era: recent, format: book}, unless: {person: any, pages: any}, needs_identifier: [subset, similar]}
      # Too little is known. Without its issue, an article may be any instalment of a column.
      no_issue:
        {index: host_part, when: {format: article}, unless: {title_kind: long, pages: any}, needs_identifier: [missing, absent]}
      bare_title:
        index: title_kind
        unless: {title_kind: long, person: any, body: any, publisher: any, pages: any, host: any, scale: any}
        needs_identifier: [agree, conflict]
        reason: The records give little more than a title

      # 4. Evidence, with the weights below. A number that stands here is not learnt.
      title: {compare: title_wording}
      long_title: {index: title_kind, when: {title_kind: long}, reason: The title is long}
      short_title: {index: title_kind, when_either: {title_kind: short}, reason: The title is short}
      generic_title: {index: title_kind, when_either: {title_kind: generic}, reason: The title is a very common one}
      person: {compare: authors, elsewhere: statement, elsewhere_on_conflict: true, missing: -0.6, absent: -0.6}
      statement: {compare: words}
      body: {compare: names}
      # The year in which a serial began
      first_issue: {index: year, compare: years, margin: 2, when: {format: serial}}
      publisher:
        {compare: publishers, elsewhere: [body, printer, person, series], elsewhere_on_conflict: true, missing: -0.6, absent: -0.6}
      place: {compare: names}
      language: {}
      target_language: {}
      pages: {compare: pages, margin: 5, percent: 5, missing: -0.6, absent: -0.6}
      pamphlet: {reason: Many pamphlets have the same length}
      preliminaries: {}
      volumes: {compare: volumes}
      # The same number of volumes says more than "one volume" does.
      set: {index: volumes, compare: volumes, unless: {volumes: 1}}
      height: {compare: numbers, margin: 2}
      # Recent records are copied with more care, so a small difference weighs more.
      recent_title: {index: title, compare: title_wording, when: {era: recent, format: book}}
      recent_pages: {index: pages, compare: pages, margin: 5, percent: 5, when: {era: recent}, similar: -4, conflict: -2.5}
      isbn: {}
      ismn: {}
      publisher_number: {compare: publisher_numbers}
      # One edition often has two OCLC numbers.
      oclc: {conflict: -1}
      lccn: {}
      address: {compare: labelled}
      source: {reason: One library keeps both records}

    # Learnt by `mastermerge train`; docs/quality.md says from what. Each point multiplies the odds of a duplicate by 2.7.
    # A material's weights are added to those under `all`.
    weights:
      all:
        prior: -2.9
        title: {equal: 5, subset: 4.5, similar: 3.6, overlap: 1.7, conflict: -2.3}
        recent_title: {subset: -1.2, similar: -1.6, overlap: -2.1, conflict: -2.1}
        title_addition: {conflict: -1.5}
        long_title: {equal: 0.6}
        short_title: {equal: -0.5, conflict: -1}
        generic_title: {equal: -1.5, conflict: -1.5}
        title_names: {conflict: -1.3}
        year: {equal: 1.4, subset: 1.4, overlap: -1.5}
        first_issue: {equal: 3.5, subset: 2, overlap: 1.5, similar: 0.9, conflict: -3}
        edition: {equal: 0, subset: -0.4, overlap: -1.6, missing: -1.3}
        later_edition: {missing: -2}
        part_title: {equal: 0.6, similar: -2.7}
        only_a_named_part: {similar: -2.1}
        person: {equal: 0.6, subset: 0.6, overlap: 0.1, similar: 0.1, conflict: -2}
        author: {conflict: -1}
        statement: {equal: 0, subset: 0, overlap: -0.3, conflict: -0.8}
        body: {equal: 0, subset: 0, overlap: -0.2, similar: -0.9, conflict: -1.8}
        publisher: {equal: 0.1, subset: 0.1, overlap: 0.1, similar: -0.3, conflict: -4.8}
        place: {equal: 0.4, subset: -0.2, overlap: -0.9, similar: -0.9, conflict: -0.9}
        language: {overlap: -1, conflict: -2.1}
        pages: {equal: 1.3, overlap: -1.5, similar: -2.4, conflict: -4.5}
        recent_pages: {overlap: -0.6}
        pamphlet: {equal: -0.5}
        hand_press_pages: {conflict: -2.6}
        preliminaries: {equal: 0.5, conflict: -1.2}
        volumes: {similar: -0.3, conflict: -3}
        set: {equal: 1.5, subset: 0.7}
        height: {equal: 0, similar: -0.7, conflict: -2.2}
        minutes: {equal: 2.6, similar: 1, conflict: -5}
        series: {equal: 1.5, subset: 1.4, conflict: -4.5}
        host: {equal: 2, subset: 1.5, overlap: 0}
        host_part: {equal: 4, subset: 2.5, missing: -0.1, absent: 0}
        scale: {equal: 0.4}
        coordinates: {equal: 0.4, overlap: 0.2}
        version: {missing: -2}
        meeting_place: {conflict: -2.7}
        day: {equal: 0, conflict: -4.6}
        isbn: {equal: 5.7, subset: 4, overlap: 4, conflict: -5.8}
        issn: {equal: 6, subset: 5, overlap: 4}
        doi: {equal: 6, conflict: -7}
        ismn: {equal: 5, subset: 4.5, conflict: -6}
        ean: {equal: 5, subset: 4.5, overlap: 4, conflict: -5}
        publisher_number: {equal: 4.2, subset: 3.5, conflict: -4}
        oclc: {equal: 4.1, subset: 4, overlap: 3}
        lccn: {equal: 3.3}
        citation: {equal: 2, subset: 2}
        document_number: {equal: 2, subset: 2, conflict: -5}
        report_number: {equal: 2, subset: 2, conflict: -5}
        address: {equal: 3.1, subset: 3, conflict: -2.5}
        source: {equal: -1.3}
      article:
        host_part: {missing: -1.5, absent: -1.5}
      map:
        prior: 0.6
        title: {equal: -0.6, subset: -0.1}
        year: {equal: -0.3, subset: -0.3}
        edition: {missing: -0.8}
        person: {equal: -0.3, subset: -0.3}
        place: {equal: -0.4}
        series: {equal: -0.4, subset: -0.3}
        scale: {equal: -0.4}
        coordinates: {equal: -0.4, overlap: -0.2}
      score:
        publisher_number: {conflict: 1.5}
      serial:
        prior: 1.6
        title: {overlap: 0.3}
        first_issue: {similar: 0.3}
        publisher: {conflict: 1.5}

clustering:
  tie_points: 1
  outvote: true

# Only records that share a key are compared.
keys:
  matchkey:
    parts: [{index: title, normaliser: matchkey}, format, carrier]
    divide_by:
      [year, pages, issue, person, forename, title_word, part, part_title, title_number, edition, whole_title,
       subtitle, body, publisher, series, host, host_part]
  # A shared number brings a pair to review even where its year or its carrier differs.
  isbn: {parts: [isbn], divide_by: [part, part_title, title_number, title]}
  issn: {parts: [issn], divide_by: [part, title_number, title]}
  doi: {parts: [doi], divide_by: [part, title_number, title]}
  ean: {parts: [ean], divide_by: [part, title_number, title]}
  oclc: {parts: [oclc], unless: {isbn: any}, divide_by: [part, title_number, title]}
  # For an author under another heading, and for other printings.
  title_pages:
    unless: {isbn: any}
    parts: [{index: title, normaliser: matchkey}, {index: pages, optional: true}, format, carrier]
    divide_by:
      [only_the_author, printing, issue, any_publisher, part, part_title, edition, title_word,
       subtitle, body, series, host, host_part]
  # For titles that are misspelt or shortened in their first words.
  author_year:
    parts:
      - {index: creator, pattern: '^[^,]+(?:, \w)?', normaliser: name_stems}
      - {index: year, normaliser: single_years}
      - format
      - carrier
    divide_by: [title_start, forename, title_word, part, part_title, title_number, edition, whole_title, host_part]
  word_pages:
    unless: {isbn: any}
    parts: [{index: title, normaliser: long_words}, pages, format, carrier]
    divide_by:
      [year, person, forename, part, part_title, title_number, edition, subtitle, body, publisher, series, host_part]

# Records that share a key are compared only if each divider finds a token in common, or none on one side.
dividers:
  year: {index: year, normaliser: single_years, margin: 2}
  printing: {index: year, normaliser: single_years, margin: 10}
  pages: {index: pages, margin: 5, percent: 5}
  person: {index: person, normaliser: surname, by_script: true, excused_by: statement}
  # Under a title such as "Poems", nothing else tells two books apart.
  only_the_author: {index: person, normaliser: surname, by_script: true, excused_by: statement, when: {title_kind: generic}}
  statement: {index: statement, words: 4}
  forename: {index: person, normaliser: name_stems, nested: 3, by_script: true, unless: {title_kind: long}}
  title: {index: title, normaliser: title_stems, nested: 4}
  title_word: {index: title, pattern: '[a-z]{7,}', normaliser: long_words, letters: 5, when: {title_kind: long}}
  title_start: {index: title, normaliser: title_stems, nested: 2}
  whole_title: {index: title, normaliser: title_stems, nested: 8, when: {isbn: any}}
  title_number: {index: title, normaliser: title_numbers, nested: 5}
  # The issues of a newsletter or a gazette often have no author and no extent, and differ only in a number.
  issue: {index: title, pattern: '\d+', when: {title_kind: long, format: book}, unless: {person: any, pages: any}}
  part: {index: part}
  part_title: {index: part_title, normaliser: title_stems, nested: 6}
  edition: {index: edition, pattern: '^\d+$'}
  any_publisher: {index: publisher, normaliser: publisher_stems, by_script: true}
  any_body: {index: body, normaliser: title_stems, nested: 6}
  # These tell apart the records of a common title that name no person.
  body:
    index: body
    unless: {person: any, title_kind: [medium, long]}
    normaliser: title_stems
    nested: 6
    by_script: true
    excused_by: series
  publisher:
    index: publisher
    unless: {person: any, format: serial, title_kind: long}
    normaliser: publisher_stems
    by_script: true
    excused_by: any_body
  series: {index: series, pattern: ': (.*)', nested: 5, unless: {person: any, title_kind: long}}
  subtitle:
    index: title
    unless: {person: any, format: serial, title_kind: long}
    pattern: ' : ([^/]*)'
    normaliser: title_stems
    nested: 4
  host: {index: host, normaliser: title_stems, nested: 4, when: {title_kind: generic}}
  host_part: {index: host_part, nested: 6, when: {title_kind: [generic, short]}}

# What is read from each record. A label is what the reasons call an index.
indices:
  # What it is
  format: {label: material, normaliser: format}
  carrier: {normaliser: carrier}
  platform: {normaliser: platform, unless: {carrier: [print, microform, large print, braille, manuscript, online]}}
  score_kind: {label: kind of score, normaliser: score_kind, when: {format: score}}
  unique_item: {normaliser: unique_item, when: {carrier: [print, manuscript]}}
  online_extent: {label: extent, fields: 300a, pattern: '(?i)on-?line|en ligne', normaliser: words, when: {carrier: online}}
  other_version: {fields: 776w, normaliser: control_number}
  source: {normaliser: source, unless: {format: [book, serial, article]}}
  record_type: {fields: LDR/06, normaliser: verbatim, stored: false}
  # Libraries code a music recording or a film by its words, its label or its subtitles, as they please.
  language: {fields: 008/35-37 041a, normaliser: language, unless: {record_type: [j, g]}}
  # A stream has one sound track.
  stream_language: {label: language, fields: 008/35-37 041a, normaliser: language, when: {format: video, carrier: online}}
  target_language: {label: language in the uniform title, fields: 240l 130l, normaliser: compact, first: true}
  translated: {fields: 041h 240l 130l, normaliser: compact, first: true}

  # Title and part
  title: {fields: 245abnp, normaliser: title, original_script: true}
  title_kind: {of: title, normaliser: title_kind}
  title_names: {label: name in the title, fields: 245abp, normaliser: title_names}
  version: {label: form or version in the title, fields: 245fks, join: false, pattern: '^.{1,50}$', normaliser: words}
  qualifier:
    {label: qualifier of the title, fields: 130a > 222ab, join: true, normaliser: qualifier, when: {format: serial}}
  part: {label: number of the part, fields: 245n, normaliser: part_number}
  part_title: {label: name of the part, fields: 245p, normaliser: part_title}
  part_name: {label: name of the part, fields: 245p, pattern: '^.+?(?= :|$)', normaliser: part_title}
  isbn_volume: {label: volume named with the ISBN, fields: 020aq, normaliser: isbn_volume}
  series: {label: number in the series, fields: 490av 440av 830av 810tv, normaliser: series_number}
  # A book's 773 names a package or a bound volume, and says nothing of the edition.
  host: {label: journal or host, fields: 773t, normaliser: host_title, when: {format: article}}
  host_part: {label: issue or pages in the host, fields: 773g > 773q, normaliser: numbering, when: {format: article}}
  music:
    label: key or number of the music
    fields: 130amnr 240amnr 245abnp 383abc 384a
    normaliser: music_numbers
    when: {record_type: [c, d, j]}
  meeting: {fields: 110nd 111and 710nd 711and, normaliser: meeting}
  meeting_place: {label: place of the meeting, fields: 110c 111c 711c, normaliser: place}

  # Who made it
  author: {fields: 100aD, normaliser: person, original_script: true}
  added_name: {fields: 700aDe45, normaliser: person, original_script: true, stored: false}
  person: {label: personal name, of: [author, added_name], normaliser: verbatim}
  creator: {fields: 100aD > 700aDe45, normaliser: person, first: true}
  statement: {label: statement of responsibility, fields: 245c, normaliser: words, words: 12}
  roles: {label: contributor, normaliser: roles}
  body: {label: corporate body, fields: 110ab 111a 710ab 711a, normaliser: body}

  # When
  year: {normaliser: publication_years}
  title_day: {fields: 245c 260c 264c 518ad, normaliser: days, stored: false}
  noted_day: {fields: 500a, pattern: '^"[^"]{0,20}\d{4}\W*(?:--.*)?$|^\w+ held .*', normaliser: days, stored: false}
  day: {label: date, of: [title_day, noted_day], normaliser: verbatim}
  coded_original: {fields: 008/06-14 534cp, normaliser: original_year, stored: false}
  noted_original:
    fields: 500a
    pattern: '(?i)^.{0,25}?(?:reprint|fa[ck]sim|fac-sim|originally pub|nachdr|réimpr|reimpr|ristampa|reprod\w+ (?:of|de)|přetisk).*'
    normaliser: original_year
    stored: false
  original_year: {label: year of the original, of: [coded_original, noted_original], normaliser: verbatim}

  # Edition and imprint
  stated_edition: {fields: 250a, normaliser: edition, stored: false}
  title_edition: {fields: 245bc, normaliser: edition_in_title, unless: {stated_edition: any}, stored: false}
  edition: {of: [stated_edition, title_edition], normaliser: verbatim}
  later_edition: {label: edition, of: edition, normaliser: later_edition}
  firm: {fields: 260b 264|*1|b > 264b, normaliser: publisher, stored: false}
  self_published: {fields: 260b 264|*1|b, normaliser: self_published, stored: false}
  own_name: {of: creator, pattern: '^[^,]+', normaliser: verbatim, when: {self_published: any}, stored: false}
  publisher: {of: [firm, own_name], normaliser: verbatim}
  printer: {fields: 260f 264|*2|b 264|*3|b, normaliser: publisher}
  place: {fields: 260a 264|*1|a, normaliser: place}

  # Extent
  pages: {label: number of pages, fields: 300a, normaliser: pages}
  preliminaries: {label: number of preliminary pages, fields: 300a, normaliser: preliminaries}
  volumes: {label: number of volumes or discs, fields: 300a, normaliser: volume_count, unless: {format: serial}}
  height: {fields: 300c, normaliser: height, when: {format: book, carrier: print}}
  minutes: {label: playing time, fields: 300a, normaliser: minutes, when: {format: [sound, video]}}
  scale: {fields: 034b > 255a, normaliser: scale}
  coordinates: {label: area shown, fields: 034df > 255c, normaliser: coordinates}

  # Numbers
  isbn: {fields: 020a, normaliser: isbn}
  issn: {fields: 022a, normaliser: issn, when: {format: serial}}
  other_issn: {fields: 022yz, normaliser: issn, when: {format: serial}}
  doi: {fields: 024a, normaliser: doi}
  ismn: {fields: 024a, normaliser: ismn}
  ean: {label: barcode, fields: 024|1*|a 024|3*|a 028a, pattern: '^(?!97[89]).*', normaliser: ean}
  publisher_number: {label: publisher's number, fields: 028a, normaliser: publisher_number}
  label_prefix:
    {label: prefix of the label's number, fields: 028|0*|a, pattern: '^([A-Z]{1,4})[- ]?\d', ignore: lc, when: {carrier: lp}}
  oclc: {label: OCLC number, fields: 035a, normaliser: oclc}
  lccn: {fields: 010a, normaliser: lccn}
  citation: {label: number in a bibliography, fields: 510ac, normaliser: citation}
  document_number: {label: government document number, fields: 086az, normaliser: document_number}
  coded_number: {fields: 027a 088a, normaliser: report_number, stored: false}
  noted_number:
    {fields: 500a, pattern: '^"(?:[A-Z]{2,}[-/ ]|Serial no)[^"]{0,25}\d[^"]{0,8}"\W*(?:--.*)?$', normaliser: report_number, stored: false}
  report_number: {of: [coded_number, noted_number], normaliser: verbatim}
  address: {label: web address, fields: 856|*0|u 856|*_|u, normaliser: address, when: {carrier: online}}

  # Kinds of record that some rules are for
  era: {of: year, normaliser: era}
  pamphlet: {of: pages, pattern: '^[1-4]?\d$', normaliser: verbatim}
  parallel_title: {fields: 245ab, normaliser: parallel_title}
