"""What can be done with a catalogue. The commands, the API and the console all call this."""
