"""The student's side: the checker, and practice problems."""
