"""Authority records: their numbers, where each number leads, and the headings that link to them."""
