"""Small neural networks, and steps of training."""

from ..corpus.terms import total
from .draft import Draft, Result
from .parts import (
    correlate,
    dot,
    flat,
    matvec,
    minus,
    norm,
    plus,
    polynomial,
    scaled,
    select,
    squares,
    times,
    transposed,
)


def dense_layer(d: Draft) -> Result:
    return plus(matvec(d.matrix(d.m, d.n), d.secrets(d.n)), d.weights(d.m))


def square_network(d: Draft) -> Result:
    return matvec(d.matrix(d.k, d.m), squares(matvec(d.matrix(d.m, d.m), d.secrets(d.m))))


def logistic_unit(d: Draft) -> Result:
    return polynomial(dot(d.secrets(d.n), d.weights(d.n)) + d.weight(), d.weights(4))


def polynomial_activation(d: Draft) -> Result:
    a, b, c = d.weights(3)
    return [a * x * x + b * x + c for x in d.secrets(d.n)]


def batch_norm(d: Draft) -> Result:
    return plus(times(minus(d.secrets(d.n), d.weights(d.n)), d.weights(d.n)), d.weights(d.n))


def residual_block(d: Draft) -> Result:
    x = d.secrets(d.m)
    return plus(x, squares(matvec(d.matrix(d.m, d.m), x)))


def gated_unit(d: Draft) -> Result:
    x = d.secrets(d.m)
    return times(matvec(d.matrix(d.k, d.m), x), matvec(d.matrix(d.k, d.m), x))


def convolution_head(d: Draft) -> Result:
    maps = flat(correlate(d.grid(d.k + 1, d.m), d.matrix(2, 2), False))
    return dot(squares(maps), d.weights(len(maps)))


def linear_attention(d: Draft) -> Result:
    return matvec(d.grid(d.k, d.m), matvec(d.grid(d.m, d.k), d.secrets(d.k)))


def recurrent_cell(d: Draft) -> Result:
    state = matvec(d.matrix(d.m, d.m), d.secrets(d.m))
    return squares(plus(state, scaled(d.weights(d.m), d.secret())))


def polynomial_kernel(d: Draft) -> Result:
    x = d.secrets(d.m)
    return dot([(y + 1) ** d.k for y in matvec(d.matrix(d.k, d.m), x)], d.weights(d.k))


def factorization_machine(d: Draft) -> Result:
    x = d.secrets(d.m)
    return total(dot(x, v) ** 2 - norm(times(x, v)) for v in d.matrix(d.k, d.m))


def squared_loss(d: Draft) -> Result:
    return norm(minus(matvec(d.grid(d.m, d.k), d.weights(d.k)), d.secrets(d.m)))


def gradient(d: Draft) -> Result:
    x = d.grid(d.m, d.k)
    return matvec(transposed(x), minus(matvec(x, d.weights(d.k)), d.secrets(d.m)))


def momentum_step(d: Draft) -> Result:
    decay, rate = d.weights(2)
    return [w - rate * (decay * speed + slope) for w, speed, slope in d.table(3)]


def federated_average(d: Draft) -> Result:
    return matvec(d.table(d.k), d.weights(d.k))


def naive_bayes(d: Draft) -> Result:
    x = d.secrets(d.m)
    return [total(map(select, x, d.weights(d.m), d.weights(d.m))) for _ in range(d.k)]


def confusion_matrix(d: Draft) -> Result:
    pairs = d.table(2)
    return [total(p * t for p, t in pairs), total(p * (1 - t) for p, t in pairs)]


def triplet_loss(d: Draft) -> Result:
    anchor = d.secrets(d.n)
    return norm(minus(anchor, d.secrets(d.n))) - norm(minus(anchor, d.secrets(d.n))) + d.weight()


def outer_update(d: Draft) -> Result:
    errors = d.secrets(d.k)
    return flat(scaled(errors, x) for x in d.secrets(d.m))


def exponential_series(d: Draft) -> Result:
    return [(2**d.k + x) ** 2**d.k for x in d.secrets(d.n)]
