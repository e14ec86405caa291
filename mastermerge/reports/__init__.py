"""Reports on a catalogue, and comparisons of profiles."""
