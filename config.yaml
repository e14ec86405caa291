# The settings of mastermerge, each shown with its default or an example. docs/settings.md explains them all.
# A command reads --config, else MASTERMERGE_CONFIG, else config.yaml in the current folder.
# ${NAME} in a value is replaced from the environment, which keeps secrets out of this file.

# The store: a path for SQLite, or postgresql://USER:${PASSWORD}@HOST/DATABASE.
db: mastermerge.db

# Your MARC organisation code. It goes in each master's 003, and before master ids in 035 and $w.
organisation: mastermerge

# The rules: default, swissbib, kobv, gvi, knihovny, or the path of a profile of your own.
profile: default
# Or change single rules in place:
# profile:
#   extends: default
#   works: {field: 987}

# How many processes share the work. Without this, one for each core, up to eight.
# processes: 2

# load --full refuses to delete more than this share of a source's records.
suspicious_share: 0.2

# A source needs an entry only to depart from the defaults.
sources:
#  alder:
#    priority: 10              # its records are preferred to those of a lower priority
#    encoding: cp1252          # for files that are neither Unicode nor MARC-8
#    id_field: 907a            # where the id stands, if not in 001
#    holdings_tags: [945]      # further fields that hold its items
#    never_merge: false        # true gives each of its records a master of its own
#    merge_own_records: true   # false keeps its records from merging with each other
#    mapping:                  # changes on the way in; the stored original stays as it came
#      - {move: 690, to: 653}
#      - {add: "856 42 $uhttps://alder.example/record/{id}"}
