"""Makes this folder a plain nbgrader course. See docs/instructors.md."""

import os
import sysconfig

from nbgrader.converters import GenerateAssignment
from nbgrader.preprocessors import NbGraderPreprocessor

c = get_config()  # noqa: F821

# nbgrader runs `alembic` by name to make its database, so it must find it even if the venv is not activated.
os.environ["PATH"] = os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", os.defpath)])

c.CourseDirectory.course_id = "dspcourse"
c.CourseDirectory.source_directory = "solutions"
c.CourseDirectory.release_directory = "exercises"

# Not nbgrader's `raise NotImplementedError`: Run All must reach the end of an untouched notebook.
c.ClearSolutions.code_stub = {"python": "pass  # YOUR CODE HERE"}


class Unfold(NbGraderPreprocessor):
    """A master folds the code that typesets its working. A student's answer cell must be open."""

    def preprocess_cell(self, cell, resources, index):
        cell.metadata.pop("jupyter", None)
        return cell, resources


c.GenerateAssignment.preprocessors = [Unfold, *GenerateAssignment.preprocessors.default()]

c.Execute.timeout = 30  # seconds for each cell
c.OverwriteCells.add_missing_cells = True

# nbgrader would fail a right answer whose test prints a warning. Only an error fails a test here.
c.IgnorePattern.enabled = True
c.IgnorePattern.pattern = "^"
