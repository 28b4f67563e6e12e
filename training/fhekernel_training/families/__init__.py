"""Families of realistic kernels, all model-written. Each public function of a field is one."""

from inspect import getmembers, isfunction

from . import (
    algebra,
    comparisons,
    decisions,
    finance,
    formulas,
    genomics,
    geometry,
    graphs,
    images,
    learning,
    search,
    signals,
    statistics,
    voting,
)
from .draft import Family

_FIELDS = (
    *(algebra, comparisons, decisions, finance, formulas, genomics, geometry, graphs),
    *(images, learning, search, signals, statistics, voting),
)

FAMILIES: dict[str, Family] = {
    f"{field.__name__.rpartition('.')[2]}.{name}": function
    for field in _FIELDS
    for name, function in getmembers(field, isfunction)
    if function.__module__ == field.__name__ and not name.startswith("_")
}
