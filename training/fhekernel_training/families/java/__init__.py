"""Families in Java, all model-written, which go through the compiler's capture and encoding."""

from collections.abc import Callable
from functools import partial
from random import Random

from . import decisions, formulas, linear, reals, sequences, tables
from .sizes import filled

_FIELDS = (decisions, linear, reals, sequences, tables)

# Each gives the members of a class.
FAMILIES: dict[str, Callable[[Random], str]] = {
    f"java.{name}": partial(filled, kernel)
    for field in _FIELDS
    for name, kernel in field.KERNELS.items()
} | {f"java.{name}": family for name, family in formulas.FAMILIES.items()}

# More of some families, at sizes where another way wins than at their usual ones.
LARGE = {f"java.{name}": family for name, family in formulas.LARGE.items()}
