"""The command line, which only parses and prints. Each command is the module of its name."""
