"""Irregular formulas, from the sciences and from spreadsheets."""

from collections.abc import Callable
from itertools import pairwise
from operator import add, mul, sub

from ..corpus.terms import Term, product, total
from .draft import Draft, Result
from .parts import dot, times


def van_der_waals(d: Draft) -> Result:
    a, b = d.weights(2)
    pressure, volume, heat = d.secrets(3)
    return (pressure * volume * volume + a) * (volume - b) - 8 * heat * volume * volume


def lorenz_step(d: Draft) -> Result:
    x, y, z = d.secrets(3)
    return [x + 10 * (y - x), y + x * (28 - z) - y, z + x * y - 3 * z]


def predator_prey(d: Draft) -> Result:
    (prey, hunters), (a, b, c, e) = d.secrets(2), d.weights(4)
    return [prey + a * prey - b * prey * hunters, hunters + c * prey * hunters - e * hunters]


def cubic_discriminant(d: Draft) -> Result:
    a, b, c, e = d.secrets(4)
    return 18 * a * b * c * e - 4 * b**3 * e + b**2 * c**2 - 4 * a * c**3 - 27 * a**2 * e**2


def rosenbrock(d: Draft) -> Result:
    return total(100 * (y - x * x) ** 2 + (1 - x) ** 2 for x, y in pairwise(d.secrets(d.n)))


def logistic_map(d: Draft) -> Result:
    x, rate = d.secret(), d.weight()
    for _ in range(d.k):
        x = rate * x * (1 - x)
    return x


def mandelbrot_steps(d: Draft) -> Result:
    x, y = a, b = d.secrets(2)
    for _ in range(d.k - 1):
        x, y = x * x - y * y + a, 2 * x * y + b
    return x * x + y * y


def heat_index(d: Draft) -> Result:
    heat, damp = d.secrets(2)
    return dot([heat**i * damp**j for i in range(3) for j in range(3)], d.weights(9))


def reaction_rates(d: Draft) -> Result:
    x = d.secrets(d.m)
    return [
        rate * product(d.choice.choices(x, k=d.choice.randint(1, 3))) for rate in d.weights(d.m)
    ]


def sparse_polynomial(d: Draft) -> Result:
    x = d.secrets(d.m)
    return dot(
        [product(d.choice.choices(x, k=d.choice.randint(1, 4))) for _ in range(d.n)], d.weights(d.n)
    )


def spreadsheet(d: Draft) -> Result:
    cells = d.secrets(d.m)
    for _ in range(d.n):
        cells.append(d.choice.choice([add, add, sub, mul])(*d.choice.sample(cells, 2)))
    return cells[-d.k :]


def fault_tree(d: Draft) -> Result:
    return _nested(d, d.k + 1, lambda a, b: d.choice.choice([a * b, a + b - a * b]))


def bill_of_materials(d: Draft) -> Result:
    return _nested(
        d, d.k + 2, lambda a, b: d.choice.choice([a + b, a * b, a * b, a * d.weight() + b])
    )


def variance_analysis(d: Draft) -> Result:
    return _nested(d, d.k + 3, lambda a, b: d.choice.choice([a + b, a - b, a * b, a * b]))


def yield_cascade(d: Draft) -> Result:
    return _nested(d, d.k + 2, lambda a, b: d.choice.choice([a * b, a * b, a * b, a - b]), 0.02)


def sum_product_network(d: Draft) -> Result:
    return _nested(d, d.k + 2, lambda a, b: d.choice.choice([a * b, a + b, a - b]), 0.0)


def dashboard(d: Draft) -> Result:
    return [_nested(d, 3, lambda a, b: d.choice.choice([a + b, a - b, a * b])) for _ in range(d.m)]


def shared_products(d: Draft) -> Result:
    x = d.secrets(2 * d.m)
    pairs = times(x[::2], x[1::2])
    return total(times(pairs[1:], pairs)) * product(d.choice.sample(pairs, 2)) - d.weight()


def _nested(d: Draft, depth: int, join: Callable[[Term, Term], Term], stops: float = 0.2) -> Term:
    if depth == 0 or d.choice.random() < stops:
        return d.secret()
    return join(_nested(d, depth - 1, join, stops), _nested(d, depth - 1, join, stops))
