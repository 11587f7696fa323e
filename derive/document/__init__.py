"""What is printed, as data that every writer reads."""
