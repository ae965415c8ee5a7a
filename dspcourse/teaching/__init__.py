"""The instructor's side: releasing, grading, slides and the course folder."""
