"""Every kind of question. Importing a module registers its solvers."""

from .._solver import KINDS
from . import (  # noqa: F401
    analog,
    audio,
    basics,
    designs,
    integers,
    mappings,
    optimisation,
    running,
    sampling,
    signals,
    spectral,
)

__all__ = ["KINDS"]
