"""Released paths, which keep working: ``dspcourse.course.check``, ``.examples`` and ``.practice``."""

import sys

from . import examples
from .tutor import check, practice

sys.modules[f"{__name__}.check"] = check
sys.modules[f"{__name__}.examples"] = examples
sys.modules[f"{__name__}.practice"] = practice
