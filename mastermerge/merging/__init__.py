"""From a cluster to its master: the preferred member, the fields, links between records, and works."""
