"""The commands that compare rules and report on a catalogue."""
