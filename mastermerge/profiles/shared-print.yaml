# The default profile, for programmes that ask who else holds this text. Like HathiTrust, it also joins the printings
# of one edition, and the issues that several publishers made from it. docs/profiles.md says when to choose it.
description: As default, but other printings and simultaneous issues of a book share one master
extends: default

dividers:
  # Printings lie many years apart. Where both records give their pages, those divide the groups instead.
  year: {margin: 10, unless: {pages: any}}

keys:
  title_pages:
    divide_by:
      [only_the_author, issue, part, part_title, edition, title_word, subtitle, body, publisher, series, host, host_part]
  word_pages:
    divide_by:
      [person, forename, part, part_title, title_number, edition, subtitle, body, publisher, series, host_part]

passes:
  evidence:
    confirmed_by: [pages, volumes]
    rules:
      # For books, another year or another publisher is only evidence.
      year: {unless: {format: [serial, book]}}
      printing: {index: year, compare: years, margin: 2, when: {format: book}, missing: -2, absent: -2}
      other_publisher: {unless: {format: [serial, book]}}
      partner: null
      unpaged_year: null
      # A report or a pamphlet with no author keeps its title and its length from one year to the next.
      yearly_report:
        index: year
        compare: years
        margin: 2
        when: {format: book}
        unless: {person: any}
        needs_identifier: [similar, conflict]
      # An edition statement is often left out. The same year and pages show that it is the same text.
      later_edition: {excused_by: [{printing: [equal, subset], pages: [equal, absent]}], excused: -1}
      # Each publisher numbers its own series.
      series: {needs_identifier: []}

    weights:
      all:
        prior: -3.4
        title: {equal: 5.1, subset: 4.6, similar: 3.7, overlap: 1.6, conflict: -2.9}
        recent_title: {subset: -0.6, similar: -1, overlap: -2.1, conflict: -2.1}
        title_addition: {conflict: -1.5}
        long_title: {equal: 0.4}
        short_title: {equal: -0.3, conflict: -0.3}
        generic_title: {equal: -1.7, conflict: -1.7}
        title_names: {conflict: -1.3}
        year: {equal: 2.1, subset: 1.5, overlap: 0}
        first_issue: {equal: 3.5, subset: 2, overlap: 1.5, similar: 0.5, conflict: -3}
        edition: {equal: 0, subset: -0.3, overlap: -1.6, missing: -0.3}
        later_edition: {missing: -2.9}
        part_title: {equal: 0.8, similar: -2.2}
        only_a_named_part: {similar: -2}
        person: {equal: 0.6, subset: 0.6, overlap: 0.6, similar: 0.6, conflict: -2.3}
        author: {conflict: -1.4}
        statement: {equal: 0, subset: 0, overlap: 0, conflict: -1.3}
        body: {equal: 0.6, subset: 0.6, overlap: 0, similar: -0.9, conflict: -1.9}
        publisher: {equal: 0.4, subset: 0.4, overlap: 0.4, similar: 0.4, conflict: -2.1}
        place: {equal: 0.1, subset: 0, overlap: 0, similar: -0.2, conflict: -0.7}
        language: {overlap: -1.1, conflict: -2.2}
        pages: {equal: 1.1, overlap: -1.7, similar: -2.5, conflict: -4.9}
        recent_pages: {overlap: -1.1}
        pamphlet: {equal: -0.5}
        hand_press_pages: {conflict: -2.2}
        preliminaries: {equal: 0.5, conflict: -1.2}
        volumes: {similar: -0.5, conflict: -3.1}
        set: {equal: 1.7, subset: 1.1}
        height: {equal: 0, similar: -0.6, conflict: -1.8}
        minutes: {equal: 2.5, similar: 1, conflict: -5}
        series: {equal: 2, subset: 1.6, conflict: -1.5}
        host: {equal: 2, subset: 1.5, overlap: 0}
        host_part: {equal: 4, subset: 2.5, missing: -0.2, absent: 0}
        scale: {equal: 1}
        coordinates: {equal: 1, overlap: 0.5}
        version: {missing: -2}
        meeting_place: {conflict: -2.8}
        day: {equal: 0.4, conflict: -4.3}
        isbn: {equal: 5, subset: 4.6, overlap: 4, conflict: -4.4}
        issn: {equal: 6, subset: 5, overlap: 4}
        doi: {equal: 6, conflict: -7}
        ismn: {equal: 5, subset: 4.5, conflict: -6}
        ean: {equal: 5, subset: 4.5, overlap: 4, conflict: -5}
        publisher_number: {equal: 4, subset: 3.5, conflict: -4}
        oclc: {equal: 4, subset: 4, overlap: 3}
        lccn: {equal: 3}
        citation: {equal: 1.9, subset: 1.9}
        document_number: {equal: 2, subset: 2, conflict: -5.1}
        report_number: {equal: 2, subset: 2, conflict: -5}
        address: {equal: 3, subset: 3, conflict: -2.5}
        source: {equal: -1}
        printing: {equal: 2.9, subset: 1.8, overlap: -0.1, similar: -1.5, conflict: -2.5}
