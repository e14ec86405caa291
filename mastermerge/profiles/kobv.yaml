# KOBV's weighted comparison, after Kirchhoff, Lohrum, Reh and Winkler, "De-Duplikationsverfahren und Einsatzszenarien
# im Gemeinsamen Verbündeindex", KIM workshop 2019.
# "Ours" marks a choice where they are silent. docs/profiles.md lists those; docs/rules.md explains the notation.
description: "KOBV's weighted comparison: eight fields, a table of weights and two thresholds."

# Text is cut at a separator and at a length, and loses its case and its special characters.
# Ours: the MARC fields, the separators and the lengths.
indices:
  format: {normaliser: format}
  carrier: {normaliser: carrier}
  isbn: {fields: 020a, normaliser: isbn, stored: false}
  issn: {fields: 022a, normaliser: issn, stored: false}

  author: {fields: 100aD > 110a > 111a > 700aD > 710a > 711a, pattern: '^\W*[^(;]+', letters: 30, first: true}
  title: {fields: 245a > 222a, pattern: &before_separator '^\W*[^:;/=]+', letters: 60, first: true}
  standard_number: {of: [isbn, issn], normaliser: verbatim}
  year: {fields: 260c 264|*1|c > 008/07-10, pattern: '(?<!\d)[12]\d{3}(?!\d)', normaliser: verbatim, first: true}
  place: {fields: 260a 264|*1|a, pattern: '^\W*[^:;/=,(\[]+', join: false, letters: 20, first: true}
  publisher: {fields: 260b 264|*1|b, pattern: *before_separator, join: false, letters: 30, first: true}
  edition: {fields: 250a, pattern: '\d+', normaliser: verbatim, first: true}
  pages: {fields: 300a, normaliser: pages}

# Another year, or other pages, weighs 40 and so decides alone. Such pairs need not be compared.
dividers:
  year: {index: year}
  pages: {index: pages, margin: 5}

keys:
  # KOBV adds title words until a search has under 100 hits. The clusters would then depend on what else the catalogue
  # held at that moment, so the number of words is fixed here. `mastermerge report` shows the largest groups; in a
  # catalogue of many millions, raise `words`.
  title_words:
    parts: [format, carrier, {index: title, normaliser: search_words, words: 2}]
    divide_by: [year, pages]

passes:
  weights:
    keys: title_words
    against_under: 40     # The weights for disagreeing sum to less than 40,
    merge: 76             # and the others to more than 75.
    against_vetoes: true  # Ours: two records that disagree by 40 never share a cluster, whatever resembles both.
    # Ours: which strings compare by trigrams and which by edit distance, and how near they must be.
    rules:
      author:          {agree: 40, missing: 10, conflict: -30, compare: edit_distance, similarity: 0.8}
      title:           {agree: 70, missing: 0,  conflict: -30, compare: trigrams, similarity: 0.8}
      standard_number: {agree: 80, missing: 10, conflict: -20}
      year:            {agree: 20, missing: 0,  conflict: -40}
      place:           {agree: 20, missing: 5,  conflict: -30, compare: edit_distance, similarity: 0.8}
      publisher:       {agree: 20, missing: 5,  conflict: -20, compare: trigrams, similarity: 0.6}
      edition:         {agree: 10, missing: 5,  conflict: -5}
      pages:           {agree: 30, missing: 0,  conflict: -40, compare: numbers, margin: 5}
