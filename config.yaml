# The settings of mastermerge, each shown with its default or an example. docs/settings.md explains them all.
# A command reads --config, else MASTERMERGE_CONFIG, else config.yaml in the current folder.
# ${NAME} in a value is replaced from the environment, which keeps secrets out of this file.

# The store: a path for SQLite, or postgresql://USER:${PASSWORD}@HOST/DATABASE.
db: mastermerge.db

# Your MARC organisation code. It goes in each master's 003, and before master ids in 035 and $w.
organisation: mastermerge

# The rules: default, shared-print, default-0.1, swissbib, kobv, gvi, knihovny, or the path of your own profile.
profile: default
# Or change single rules in place:
# profile:
#   extends: default
#   works: {field: 987}

# How many processes share the work. Without this, one for each core, up to eight.
# processes: 2

# load --full refuses to delete more than this share of a source's records.
suspicious_share: 0.2

# Holding and undoing deliveries: docs/deliveries.md.
deliveries:
#  undo_days: 30               # for how long a delivery can be undone
#  hold_overwritten: 100       # so many records overwritten by other books hold even a large delivery

# A source needs an entry only to depart from the defaults.
sources:
#  alder:
#    system: sierra            # or alma, koha, folio, aleph, dspace: see docs/systems.md
#    suppressed: 590 $aHidden  # a record with this mark counts as deleted
#    priority: 10              # its records are preferred to those of a lower priority
#    encoding: cp1252          # for files that are neither Unicode nor MARC-8
#    id_field: 907a            # where the id stands, if not in 001
#    holdings_tags: [945]      # further fields that hold its items
#    never_merge: false        # true gives each of its records a master of its own
#    merge_own_records: true   # false keeps its records from merging with each other
#    mapping:                  # changes on the way in; the stored original stays as it came
#      - {move: 690, to: 653}
#      - {add: "856 42 $uhttps://alder.example/record/{id}"}
#    token: ${ALDER_TOKEN}     # for POST /api/sources/alder/records
#    max_megabytes: 50
#    drop_folder: drop/alder
#    full_subfolder: full      # the files in drop/alder/full are a full dump
#    quiet_seconds: 10         # a dropped file must rest this long to count as complete
#    harvest:
#      url: https://alder.example/oai
#      prefix: marc21
#      sets: [books]

# Where export --members puts what it adds: docs/discovery.md.
members:
#  master_id: 989a
#  work_id: 989b
#  match_keys: 988a

# The console: docs/console.md.
web:
#  open_reading: true          # false asks for a sign-in on every page
#  allowed_hosts: [catalogue.example.org]
#  session_hours: 12

# The OAI-PMH provider: docs/oai-pmh.md.
oai:
#  repository_name: Union Catalogue
#  repository_identifier: union.example.org   # part of every identifier, so set it before anyone harvests
#  admin_email: catalogue@union.example.org
#  base_url: https://union.example.org/oai    # behind a proxy
#  page_size: 500

# Running unattended: docs/service.md.
workers:
#  broker: redis://localhost:6379/0
daily:
#  at: "02:00"
#  timezone: UTC
#  folder: changes
elasticsearch:
#  url: https://localhost:9200
#  username: mastermerge       # with password; or api_key
#  password: ${ELASTIC_PASSWORD}
#  ca_certs: authority.pem
