"""The command line only parses arguments and prints. `main.COMMANDS` lists the commands."""
