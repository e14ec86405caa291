# How masters are grouped into works. These rules lie under every profile; docs/works.md describes them.
works:
  enabled: true
  field: 986
