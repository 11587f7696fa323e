"""Users' files, read as people save them and written so that nothing is lost."""

MOST_STUDENTS = 5000
