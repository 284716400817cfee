"""One module for each command. They parse arguments and print; heavy imports wait until a command runs."""
