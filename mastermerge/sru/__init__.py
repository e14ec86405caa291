"""SRU: searching the masters from a cataloguing system."""
