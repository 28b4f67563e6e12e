"""Recognises the benchmark suite's kernels at any size, so that none is trained on."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from functools import cache
from math import factorial

from ..families.parts import Grid, correlate, dot, flat, matmul, select
from .identity import behaviour, outline
from .terms import Program, Term, in_order, total

# No larger program enters a corpus, so the sizes below are all that could match.
MOST_SECRETS = 300

_STENCILS = (
    [[1, 1, 1], [1, 1, 1], [1, 1, 1]],
    [[-1, 0, 1], [-2, 0, 2], [-1, 0, 1]],
    [[-1, -2, -1], [0, 0, 0], [1, 2, 1]],
)


def matches(program: Program) -> bool:
    alike = _by_outline().get(outline(program), [])
    return _is_tree(program) or any(behaviour(kernel) == behaviour(program) for kernel in alike)


def _is_tree(program: Program) -> bool:
    """Any one formula of sums and products over distinct secrets might be one of its trees."""
    terms = in_order(program)
    leaves = [operand.name for term in terms for operand in term.operands if not operand.operands]
    return (
        len(program) == 1
        and {term.kind for term in terms} == {"+", "*", "secret"}
        and len(set(leaves)) == len(leaves) == sum(bool(term.operands) for term in terms) + 1
    )


@cache
def _by_outline() -> dict[Hashable, list[Program]]:
    kernels = defaultdict(list)
    for kernel in _kernels():
        kernels[outline(kernel)].append(kernel)
    return kernels


def _kernels() -> Iterator[Program]:
    for n in range(1, MOST_SECRETS // 2 + 1):
        x, y, a, b, c = (_vector(name, n) for name in "xyabc")
        yield [dot(x, y)]
        yield [total((p - q) ** 2 for p, q in zip(x, y, strict=True))]
        yield [total(p + q - 2 * p * q for p, q in zip(x, y, strict=True))]
        yield [y[i] + 5 * x[i] + 2 for i in range(n)]
        yield [y[i] + a[i] * x[i] * x[i] + b[i] * x[i] + c[i] for i in range(n)]
    for n in range(2, int(MOST_SECRETS**0.5) + 1):
        image = _square("p", n)
        yield from (flat(correlate(image, stencil, padded=True)) for stencil in _STENCILS)
        falling = flat(correlate(image, [[0, 0, 0], [0, 1, 0], [0, 0, -1]], padded=True))
        rising = flat(correlate(image, [[0, 0, 0], [0, 0, 1], [0, -1, 0]], padded=True))
        yield [f**2 + r**2 for f, r in zip(falling, rising, strict=True)]
        yield flat(matmul(image, _square("q", n)))
    for n in range(2, 13):
        yield [_maximum(_vector("v", n), _square("c", n), 0, 1)]
    for n in range(2, 6):
        yield [_insertion(iter(_vector("v", factorial(n))), _square("c", n), [0], 0)]


def _vector(name: str, length: int) -> list[Term]:
    return [Term("secret", name=f"{name}{i}") for i in range(length)]


def _square(name: str, side: int) -> Grid:
    return [_vector(f"{name}{row}_", side) for row in range(side)]


def _maximum(values: list[Term], bits: Grid, leader: int, rival: int) -> Term:
    if rival == len(values):
        return values[leader]
    stays, loses = (_maximum(values, bits, winner, rival + 1) for winner in (leader, rival))
    return select(bits[leader][rival], stays, loses)


def _insertion(outcomes: Iterator[Term], bits: Grid, order: list[int], place: int) -> Term:
    new = len(order)
    if new == len(bits):
        return next(outcomes)
    here = _insertion(outcomes, bits, [*order[:place], new, *order[place:]], 0)
    if place == new:
        return here
    return select(bits[order[place]][new], here, _insertion(outcomes, bits, order, place + 1))
