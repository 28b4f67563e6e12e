"""Private lookup, matching and ranking."""

from ..corpus.terms import product, total
from .draft import Draft, Result
from .parts import dot, greater, horner, matvec, minus, norm, same, select, times, windows, xor


def one_hot_lookup(d: Draft) -> Result:
    return matvec(d.matrix(d.k, d.n), d.secrets(d.n))


def two_level_lookup(d: Draft) -> Result:
    return dot(matvec(d.matrix(d.m, d.m), d.secrets(d.m)), d.secrets(d.m))


def keyword_lookup(d: Draft) -> Result:
    key = d.secrets(d.k)
    return dot([same(key, entry) for entry in d.matrix(d.m, d.k)], d.weights(d.m))


def set_membership(d: Draft) -> Result:
    item = d.secret()
    return product(item - member for member in d.weights(d.n))


def set_intersection(d: Draft) -> Result:
    members = d.weights(d.k)
    return [product(item - member for member in members) for item in d.secrets(d.n)]


def equal_strings(d: Draft) -> Result:
    return same(d.secrets(d.n), d.weights(d.n))


def substring_scan(d: Draft) -> Result:
    pattern = d.weights(d.k)
    return [norm(minus(window, pattern)) for window in windows(d.secrets(d.n + d.k), d.k)]


def wildcard_match(d: Draft) -> Result:
    return total(cares * (text - wanted) ** 2 for cares, text, wanted in d.table(3))


def jaccard_parts(d: Draft) -> Result:
    a, b = d.secrets(d.n), d.weights(d.n)
    return [dot(a, b), total(a) + total(b) - dot(a, b)]


def cosine_parts(d: Draft) -> Result:
    a, b = d.secrets(d.n), d.secrets(d.n)
    return [dot(a, b) ** 2, norm(a) * norm(b)]


def nearest_distances(d: Draft) -> Result:
    query = d.secrets(d.m)
    return [norm(minus(query, point)) for point in d.matrix(d.k + 1, d.m)]


def tf_idf(d: Draft) -> Result:
    return matvec(d.matrix(d.k, d.n), times(d.secrets(d.n), d.weights(d.n)))


def bloom_query(d: Draft) -> Result:
    return product(1 - miss for miss in times(d.secrets(d.n), [1 - b for b in d.weights(d.n)]))


def filtered_sum(d: Draft) -> Result:
    return total(amount * wanted * (1 - void) for amount, wanted, void in d.table(3))


def masked_iris_code(d: Draft) -> Result:
    codes = d.table(4)
    return [total(xor(a, b) * u * v for a, b, u, v in codes), total(u * v for *_, u, v in codes)]


def rolling_hash(d: Draft) -> Result:
    base = d.weight()
    return [horner(base, window) for window in windows(d.secrets(d.n), d.k)]


def oblivious_write(d: Draft) -> Result:
    value = d.secret()
    return [select(here, value, old) for here, old in d.table(2)]


def range_query(d: Draft) -> Result:
    x = d.secrets(d.k)
    return greater(x, d.weights(d.k)) * greater(d.weights(d.k), x)


def recommendation(d: Draft) -> Result:
    return matvec(d.matrix(d.m, d.k), matvec(d.matrix(d.k, d.m), d.secrets(d.m)))


def check_digit(d: Draft) -> Result:
    return dot(d.secrets(d.n), [1, 3] * d.n) + d.secret()
