"""The MARC 21 record, in the light form that every step works on."""
