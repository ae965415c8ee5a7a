"""Each method's write-up, and the helpers that write numbers and LaTeX."""

from . import filters, specs  # noqa: F401 (each tells `steps.latex_of` how to write its classes)
