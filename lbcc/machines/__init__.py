"""The machines that schemes find, the proof checks and the templates spell out."""
