"""Matrices and polynomials."""

from itertools import combinations

from ..corpus.terms import Term, product, total
from .draft import Draft, Result
from .parts import (
    Grid,
    dot,
    flat,
    horner,
    matmul,
    matvec,
    minus,
    plus,
    polynomial,
    scaled,
    times,
    transposed,
    windows,
)


def axpy(d: Draft) -> Result:
    return plus(scaled(d.secrets(d.n), d.weight()), scaled(d.secrets(d.n), d.weight()))


def rectangular_product(d: Draft) -> Result:
    return flat(matmul(d.grid(d.k, d.m), d.matrix(d.m, d.k + 1)))


def gram_matrix(d: Draft) -> Result:
    rows = d.grid(d.k, d.m)
    return flat(matmul(rows, transposed(rows)))


def trace_of_product(d: Draft) -> Result:
    a, b = d.grid(d.m, d.m), d.matrix(d.m, d.m)
    return dot(flat(a), flat(transposed(b))) - d.secret()


def determinant(d: Draft) -> Result:
    return _determinant(d.grid(d.k, d.k))


def kronecker_product(d: Draft) -> Result:
    b = d.weights(d.m)
    return flat(scaled(b, a) for a in d.secrets(d.k * d.k))


def commutator(d: Draft) -> Result:
    a, b = d.grid(d.k, d.k), d.matrix(d.k, d.k)
    return minus(flat(matmul(a, b)), flat(matmul(b, a)))


def tridiagonal_product(d: Draft) -> Result:
    return list(map(dot, windows(d.secrets(d.n + 2), 3), d.matrix(d.n, 3)))


def triangular_product(d: Draft) -> Result:
    x = d.secrets(d.m)
    return [dot(x, d.weights(length + 1)) for length in range(d.m)]


def symmetric_part(d: Draft) -> Result:
    a = d.grid(d.m, d.m)
    return plus(flat(a), flat(transposed(a)))


def jacobi_step(d: Draft) -> Result:
    x = d.secrets(d.m)
    return plus(x, times(minus(d.secrets(d.m), matvec(d.matrix(d.m, d.m), x)), d.weights(d.m)))


def polynomial_product(d: Draft) -> Result:
    a, b = d.secrets(d.m), d.weights(d.k)
    return [
        dot(a[max(0, i + 1 - d.k) : i + 1][::-1], b[max(0, i + 1 - d.m) :])
        for i in range(d.m + d.k - 1)
    ]


def multipoint_horner(d: Draft) -> Result:
    coefficients = d.weights(d.k + 1)
    return [horner(x, coefficients) for x in d.secrets(d.n)]


def power_series(d: Draft) -> Result:
    return polynomial(d.secret(), d.weights(d.m))


def chebyshev(d: Draft) -> Result:
    x = d.secret()
    terms = [x, 2 * x * x - 1]
    while len(terms) < d.m:
        terms.append(2 * x * terms[-1] - terms[-2])
    return dot(terms, d.weights(d.m))


def symmetric_polynomial(d: Draft) -> Result:
    return total(product(group) for group in combinations(d.secrets(d.m), min(d.k, 3)))


def vandermonde(d: Draft) -> Result:
    return product(a - b for a, b in combinations(d.secrets(d.m), 2))


def lagrange_interpolation(d: Draft) -> Result:
    gaps = minus([d.secret()] * d.m, d.weights(d.m))
    return dot([product(gaps[:i] + gaps[i + 1 :]) for i in range(d.m)], d.secrets(d.m))


def fraction_sum(d: Draft) -> Result:
    top, bottom = d.secrets(2)
    for a, b in d.grid(d.k, 2):
        top, bottom = top * b + a * bottom, bottom * b
    return [top, bottom]


def newton_reciprocal(d: Draft) -> Result:
    return [guess * (2 - x * guess) for x, guess in d.table(2)]


def _determinant(matrix: Grid) -> Term:
    if len(matrix) == 1:
        return matrix[0][0]
    minors = [[row[:j] + row[j + 1 :] for row in matrix[1:]] for j in range(len(matrix))]
    return dot(times(matrix[0], [_determinant(minor) for minor in minors]), [1, -1] * len(matrix))
