"""What each command does, from parsed arguments to files and text."""
