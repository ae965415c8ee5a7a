"""The questions of the labs: concepts to choose among, and tasks on a recorded signal."""
