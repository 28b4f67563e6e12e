"""Descriptive statistics and tests, scaled to integers."""

from itertools import accumulate, combinations_with_replacement
from operator import mul

from ..corpus.terms import total
from .draft import Draft, Result
from .parts import dot, matvec, minus, norm, squares, transposed


def mean_numerator(d: Draft) -> Result:
    return total(d.secrets(d.n))


def weighted_mean(d: Draft) -> Result:
    w = d.weights(d.n)
    return [dot(d.secrets(d.n), w), total(w)]


def variance(d: Draft) -> Result:
    x = d.secrets(d.n)
    return d.n * norm(x) - total(x) ** 2


def two_pass_variance(d: Draft) -> Result:
    x = d.secrets(d.n)
    whole = total(x)
    return norm([d.n * value - whole for value in x])


def covariance(d: Draft) -> Result:
    x, y = d.secrets(d.n), d.secrets(d.n)
    return d.n * dot(x, y) - total(x) * total(y)


def power_sums(d: Draft) -> Result:
    x = d.secrets(d.n)
    return [total(value**power for value in x) for power in range(1, d.k + 1)]


def skewness(d: Draft) -> Result:
    mean = d.weight()
    return total((x - mean) ** 3 for x in d.secrets(d.n))


def kurtosis(d: Draft) -> Result:
    centered = minus(d.secrets(d.n), [d.weight()] * d.n)
    return [norm(squares(centered)), norm(centered) ** 2]


def correlation_parts(d: Draft) -> Result:
    x, y = d.secrets(d.n), d.secrets(d.n)
    return [total(x), total(y), norm(x), norm(y), dot(x, y)]


def regression_line(d: Draft) -> Result:
    x, y = d.secrets(d.n), d.secrets(d.n)
    return [d.n * dot(x, y) - total(x) * total(y), d.n * norm(x) - total(x) ** 2]


def covariance_matrix(d: Draft) -> Result:
    columns = d.grid(d.k, d.m)
    return [dot(a, b) for a, b in combinations_with_replacement(columns, 2)]


def chi_square(d: Draft) -> Result:
    return dot(squares(minus(d.secrets(d.n), d.weights(d.n))), d.weights(d.n))


def contingency(d: Draft) -> Result:
    a, b, c, e = d.secrets(4)
    return [(a + b + c + e) * (a * e - b * c) ** 2, (a + b) * (c + e) * (a + c) * (b + e)]


def z_scores(d: Draft) -> Result:
    mean, scale = d.weights(2)
    return [(x - mean) * scale for x in d.secrets(d.n)]


def centering(d: Draft) -> Result:
    x = d.secrets(d.n)
    whole = total(x)
    return [d.n * value - whole for value in x]


def group_sums(d: Draft) -> Result:
    return matvec(d.grid(d.k, d.n), d.secrets(d.n))


def margins(d: Draft) -> Result:
    table = d.grid(d.k, d.m)
    return [total(line) for line in table + transposed(table)]


def running_total(d: Draft) -> Result:
    return list(accumulate(d.secrets(d.n)))


def between_groups(d: Draft) -> Result:
    groups = [total(group) for group in d.grid(d.k, d.m)]
    return d.k * norm(groups) - total(groups) ** 2


def paired_test(d: Draft) -> Result:
    gains = minus(d.secrets(d.n), d.secrets(d.n))
    return [total(gains), norm(gains)]


def survival_curve(d: Draft) -> Result:
    return list(accumulate((1 - hazard for hazard in d.secrets(d.m)), mul))


def durbin_watson(d: Draft) -> Result:
    residuals = d.secrets(d.n)
    return [norm(minus(residuals[1:], residuals)), norm(residuals)]


def gini_impurity(d: Draft) -> Result:
    counts = d.secrets(d.n)
    return total(counts) ** 2 - norm(counts)
