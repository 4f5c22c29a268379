"""Each module here reads one kind of saved waveform, and gives it as the times of its changes."""
