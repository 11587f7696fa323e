"""From givens to answers, with the working."""
