"""Irregular formulas: random trees, of which none has the operation counts of a suite's tree."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import count
from random import Random

from .sizes import terms

# The products and sums of the suite's trees.
_SUITE = {(2, 4), (16, 16), (15, 16), (519, 504), (29, 2), (1022, 1)}
_MOST_DEPTH = 11
_HELPERS = " ".join(
    f"static long {name}(long a, long b) {{ return Math.floorMod(a {sign} b, 786433); }}"
    for name, sign in {"m": "*", "a": "+", "s": "-"}.items()
)


@dataclass(frozen=True)
class _Kind:
    # The chances that a branch goes on, and that an operation is a product.
    fullness: float
    products: float
    others: str = "a"
    results: int = 1
    # The share of leaves that repeat an earlier one.
    repeats: float = 0.0


def _usual_leaves(random: Random) -> float:
    return terms(random) / random.choice([2, 4, 8, 16])


def _many_leaves(random: Random) -> float:
    return 2 ** random.uniform(5, 10.3)


def _formula(kind: _Kind, size: Callable[[Random], float], random: Random) -> str:
    wanted = size(random) / kind.results
    depth = next(d for d in count(2) if (2 * kind.fullness) ** d >= wanted or d == _MOST_DEPTH)
    leaves = 0

    def grown(height: int, must_grow: bool) -> str:
        nonlocal leaves
        if height == 0 or not (must_grow or random.random() < kind.fullness):
            if leaves and random.random() < kind.repeats:
                return f"x[{random.randrange(leaves)}]"
            leaves += 1
            return f"x[{leaves - 1}]"
        # Where sums are rare, there are still about two.
        is_product = random.random() < min(kind.products, 1 - 2 / 2**depth)
        grows = random.sample([must_grow, False], 2)
        operands = ", ".join(grown(height - 1, own) for own in grows)
        return f"{'m' if is_product else random.choice(kind.others)}({operands})"

    results = ", ".join(grown(depth, must_grow=True) for _ in range(kind.results))
    if (results.count("m("), results.count("a(")) in _SUITE:
        return _formula(kind, size, random)
    return (
        f"{_HELPERS} @FheKernel(modulus = 786433) static long[] k("
        f"@Secret(shape = {leaves}, min = 0, max = 786432) long[] x)"
        f" {{ return new long[] {{{results}}}; }}"
    )


_KINDS = {
    f"{shape}_{mix}_formula": _Kind(fullness, products, others)
    for shape, fullness in {"full": 1.0, "bushy": 0.9, "sparse": 0.72}.items()
    for mix, (products, others) in {
        "linear": (0.2, "as"),
        "even": (0.5, "a"),
        "signed": (0.5, "as"),
        "steep": (0.8, "a"),
        "product": (1.0, "a"),
    }.items()
} | {
    "formula_pair": _Kind(0.9, 0.5, results=2),
    "formula_forest": _Kind(0.85, 0.4, "as", results=6),
    "formula_with_repeats": _Kind(0.9, 0.5, "as", repeats=0.5),
    "forest_with_repeats": _Kind(0.8, 0.6, results=4, repeats=0.7),
}

FAMILIES: dict[str, Callable[[Random], str]] = {
    name: partial(_formula, kind, _usual_leaves) for name, kind in _KINDS.items()
}
LARGE: dict[str, Callable[[Random], str]] = {
    name: partial(_formula, kind, _many_leaves) for name, kind in _KINDS.items()
}
