"""A released path, which keeps working: this is ``dspcourse.sound``."""

import sys
from importlib import import_module

sys.modules[__name__] = import_module("dspcourse.sound")
