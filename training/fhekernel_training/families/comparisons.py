"""Comparisons and tables, as the polynomials that the compiler makes of them."""

from collections.abc import Callable
from functools import cache, reduce
from itertools import combinations

from ..corpus.terms import Term, constant, product, total
from .draft import Draft, Result
from .parts import Vector, dot, either, minus, plus, times


def thresholds(d: Draft) -> Result:
    above = _table(d)
    return [above(a - b) for a, b in d.grid(d.m, 2)]


def activations(d: Draft) -> Result:
    return list(map(_table(d), d.secrets(d.n)))


def threshold_count(d: Draft) -> Result:
    return total(map(_table(d), d.secrets(d.n)))


def conditional_sum(d: Draft) -> Result:
    return dot(list(map(_table(d), d.secrets(d.m))), d.weights(d.m))


def manhattan_distance(d: Draft) -> Result:
    return total(map(_table(d), minus(d.secrets(d.m), d.weights(d.m))))


def all_in_range(d: Draft) -> Result:
    return product(map(_table(d), d.secrets(d.m)))


def histogram(d: Draft) -> Result:
    x = d.secrets(d.m)
    return [total(map(bucket, x)) for bucket in _indicators(d)]


def table_read(d: Draft) -> Result:
    index, hits = d.secret(), _indicators(d)
    return dot([hit(index) for hit in hits], d.weights(len(hits)))


def table_write(d: Draft) -> Result:
    index, value, hits = d.secret(), d.secret(), _indicators(d)
    old = d.secrets(len(hits))
    return plus(old, times([hit(index) for hit in hits], [value - x for x in old]))


def pairwise_ranks(d: Draft) -> Result:
    x, above = d.secrets(d.k), _table(d)
    return [total(above(a - b) for b in x if b is not a) for a in x]


def inversions(d: Draft) -> Result:
    above = _table(d)
    return total(above(a - b) for a, b in combinations(d.secrets(d.k + 1), 2))


def running_maximum(d: Draft) -> Result:
    ramp = _table(d)
    return reduce(lambda best, x: best + ramp(x - best), d.secrets(d.k))


def max_pooling(d: Draft) -> Result:
    ramp, x = _table(d), d.secrets(4)
    while len(x) > 1:
        x = plus(x[::2], list(map(ramp, minus(x[1::2], x[::2]))))
    return x


def compare_exchange(d: Draft) -> Result:
    ramp, x = _table(d), d.secrets(d.k + 1)
    for first in range(d.choice.randint(1, 2)):
        for i in range(first, d.k, 2):
            excess = ramp(x[i] - x[i + 1])
            x[i], x[i + 1] = x[i] - excess, x[i + 1] + excess
    return x


def rectified_layer(d: Draft) -> Result:
    ramp, x = _table(d), d.secrets(d.m)
    return dot([ramp(dot(x, row)) for row in d.matrix(d.k, d.m)], d.weights(d.k))


def guarded_update(d: Draft) -> Result:
    test = _table(d)
    return [old + test(level) * (new - old) for level, old, new in d.grid(d.m, 3)]


def knockout_round(d: Draft) -> Result:
    ramp, x = _polynomial(d, d.choice.choice([4, 5, 7, 9]), _powers()), d.secrets(2 * d.k + 2)
    while len(x) > 1:
        x = [*plus(x[1::2], list(map(ramp, minus(x[::2], x[1::2])))), *x[len(x) // 2 * 2 :]]
    return x


def threshold_tree(d: Draft) -> Result:
    def node(depth: int) -> Term:
        if depth == 0 or (depth < 2 and d.choice.random() < 0.3):
            return d.weight()
        test = _polynomial(d, length, _powers())(d.secret())
        low, high = node(depth - 1), node(depth - 1)
        return low + test * (high - low)

    length = d.choice.choice([4, 7, 8, 11, 16])
    return node(d.choice.randint(2, 3))


def first_match(d: Draft) -> Result:
    hits = list(map(_table(d), d.secrets(d.m)))
    return reduce(lambda later, i: later + hits[i] * (i - later), range(d.m), constant(-1))


def any_listed(d: Draft) -> Result:
    equal, key = _table(d), d.secret()
    return either(equal(key - entry) for entry in d.weights(d.m))


def spread(d: Draft) -> Result:
    ramp, (a, b, c, e) = _table(d), d.secrets(4)
    return (b + ramp(a - b)) * d.weight() - (c - ramp(c - e))


def _table(d: Draft) -> Callable[[Term], Term]:
    return _polynomial(d, d.choice.choice([3, 4, 5, 7, 8, 11, 16, 23]), _powers())


def _indicators(d: Draft) -> list[Callable[[Term], Term]]:
    """One for each value of an index. They share its powers."""
    values, power = d.choice.randint(3, 10), _powers()
    return [_polynomial(d, values, power) for _ in range(values)]


def _powers() -> Callable[[Term, int], Term]:
    @cache
    def power(x: Term, exponent: int) -> Term:
        if exponent <= 1:
            return x**exponent
        high = 1 << ((exponent - 1).bit_length() - 1)
        return power(x, high) * power(x, exponent - high)

    return power


def _polynomial(
    d: Draft, length: int, power: Callable[[Term, int], Term]
) -> Callable[[Term], Term]:
    """Paterson and Stockmeyer's form, with coefficients as large as interpolation gives."""
    drawn = [constant(d.choice.randrange(2, 786433)) for _ in range(length)]
    drawn[0] = drawn[0] if d.choice.random() < 0.3 else constant(0)
    block = 4 if length >= 8 else 2

    def evaluate(x: Term, coefficients: Vector) -> Term:
        if len(coefficients) <= block:
            return dot([power(x, i) for i in range(len(coefficients))], coefficients)
        half = 1 << ((len(coefficients) - 1).bit_length() - 1)
        return evaluate(x, coefficients[:half]) + evaluate(x, coefficients[half:]) * power(x, half)

    return lambda x: evaluate(x, drawn)
