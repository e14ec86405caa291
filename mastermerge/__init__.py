"""Master records for library union catalogues."""
