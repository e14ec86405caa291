# How a master is built. These rules lie under every profile; docs/masters.md describes them.

# The member that gives the description. The first criterion that tells two members apart decides, and the record's
# name breaks the last tie. Also possible: authority_links, newest.
preferred: [decision, priority, encoding_level, completeness]

# A rule for a tag (245), a pattern (6XX) or a range (760-787). The one that covers the fewest tags wins.
#   keep   the preferred member's fields, and no others
#   fill   the preferred member's fields; if it has none, those of the next member that has
#   add    every member's fields, with equal ones collapsed into the fullest
#   carry  every member's fields, each marked with its source in $9
#   drop   none
# A field that MARC 21 does not let repeat is never repeated by `add`.
master:
  # Identifiers, class numbers, names, subjects, series, links, URLs and most notes.
  XXX: add

  # Coded data, and the description of the item in hand. A second wording of these would only be noise.
  00X: fill
  009: add # a local control number
  034: fill
  041: fill
  250-270: fill
  3XX: fill
  502: fill
  504: fill
  505: fill
  508: fill
  511: fill
  533: fill
  546: fill
  689: fill # German subject chains, which are held together by their order

  # True of one record, not of the edition: authentication, projected date, source of the description.
  042: keep
  263: keep
  588: keep

  # Terms from vocabularies, which complement each other.
  370-388: add

  # Holdings: libraries, locations, captions, enumeration, coverage and items.
  049: carry
  841-855: carry
  863-878: carry

  # Notes on one library's copy: acquisition, ownership, copy identification, binding, action.
  541: carry
  561-563: carry
  583: carry

  # Local call numbers, notes and fields. Any of them may hold items, so none is collapsed.
  09X: carry
  59X: carry
  89X: carry
  9XX: carry
