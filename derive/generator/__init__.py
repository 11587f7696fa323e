"""From problem and sheet files to a paper for each student."""
