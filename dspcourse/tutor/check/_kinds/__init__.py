"""Every kind of question. Importing a module registers its solvers."""

from .._solver import KINDS
from . import analog, basics, mappings, optimisation, running, signals, spectral

__all__ = ["KINDS", "analog", "basics", "mappings", "optimisation", "running", "signals", "spectral"]
