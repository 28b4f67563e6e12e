"""The pieces that many kernels are made of."""

from collections.abc import Iterable, Sequence
from functools import reduce

from ..corpus.terms import Term, constant, product, total

Vector = Sequence[Term]
Grid = list[list[Term]]
Weights = Sequence[Term | int]


def dot(a: Vector, b: Weights) -> Term:
    return total(times(a, b))


def plus(a: Vector, b: Weights) -> list[Term]:
    return [x + y for x, y in zip(a, b, strict=False)]


def minus(a: Vector, b: Weights) -> list[Term]:
    return [x - y for x, y in zip(a, b, strict=False)]


def times(a: Vector, b: Weights) -> list[Term]:
    return [x * y for x, y in zip(a, b, strict=False)]


def scaled(a: Vector, factor: Term | int) -> list[Term]:
    return [x * factor for x in a]


def squares(a: Vector) -> list[Term]:
    return times(a, a)


def norm(a: Vector) -> Term:
    return dot(a, a)


def flat(grid: Iterable[Vector]) -> list[Term]:
    return [cell for row in grid for cell in row]


def transposed(grid: Grid) -> Grid:
    return [list(column) for column in zip(*grid, strict=True)]


def matvec(matrix: Grid, x: Vector) -> list[Term]:
    return [dot(x, row) for row in matrix]


def matmul(a: Grid, b: Grid) -> Grid:
    return [matvec(transposed(b), row) for row in a]


def windows(x: Vector, width: int) -> Grid:
    return [list(x[i : i + width]) for i in range(max(1, len(x) - width + 1))]


def correlate(image: Grid, stencil: Sequence[Weights], padded: bool) -> Grid:
    """Zero outside the image if padded; else only where the stencil fits."""
    rows, columns, side = len(image), len(image[0]), len(stencil)
    shift, spare = (side // 2, 0) if padded else (0, side - 1)

    def at(row: int, column: int) -> Term:
        return total(
            image[row + i - shift][column + j - shift] * stencil[i][j]
            for i in range(side)
            for j in range(side)
            if 0 <= row + i - shift < rows and 0 <= column + j - shift < columns
        )

    return [[at(r, c) for c in range(max(1, columns - spare))] for r in range(max(1, rows - spare))]


def horner(x: Term, coefficients: Vector) -> Term:
    return reduce(lambda value, coefficient: value * x + coefficient, coefficients)


def polynomial(x: Term, coefficients: Vector) -> Term:
    return total(product([c, *[x] * power]) for power, c in enumerate(coefficients))


def select(bit: Term, a: Term | int, b: Term | int) -> Term:
    return bit * a + (1 - bit) * b


def xor(a: Term, b: Term) -> Term:
    return a + b - 2 * a * b


def either(bits: Iterable[Term]) -> Term:
    return 1 - product(1 - bit for bit in bits)


def same(a: Vector, b: Vector) -> Term:
    """Whether two strings of bits are equal."""
    return product(1 - difference for difference in squares(minus(a, b)))


def greater(a: Vector, b: Vector) -> Term:
    """Whether one number is above another, given their bits from the lowest."""
    result = constant(0)
    for x, y in zip(a, b, strict=True):
        result = x * (1 - y) + (1 - (x - y) ** 2) * result
    return result
