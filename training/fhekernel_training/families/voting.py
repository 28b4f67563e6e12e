"""Ballots, surveys and auctions."""

from itertools import accumulate, combinations

from ..corpus.terms import product, total
from .draft import Draft, Result
from .parts import dot, flat, greater, matmul, matvec, minus, norm, plus, select, times, transposed


def tally(d: Draft) -> Result:
    return [total(votes) for votes in transposed(d.grid(d.n, d.k))]


def weighted_tally(d: Draft) -> Result:
    return matvec(transposed(d.grid(d.n, d.k)), d.weights(d.n))


def borda_count(d: Draft) -> Result:
    return [dot(places, range(d.m, 0, -1)) for places in d.grid(d.m, d.m)]


def ballot_validity(d: Draft) -> Result:
    marks = d.secrets(d.n)
    return norm([mark * (mark - 1) for mark in marks]) + (total(marks) - 1) ** 2


def eligible_votes(d: Draft) -> Result:
    eligible = d.secrets(d.n)
    return [total(eligible), *matvec(d.grid(d.k, d.n), eligible)]


def quadratic_cost(d: Draft) -> Result:
    votes = d.secrets(d.n)
    return [*votes, d.weight() - norm(votes)]


def unanimity(d: Draft) -> Result:
    return product(1 - veto for veto in d.secrets(d.n))


def majority_of_three(d: Draft) -> Result:
    return [a * b + b * c + a * c - 2 * a * b * c for a, b, c in d.table(3)]


def pairwise_margins(d: Draft) -> Result:
    return [a - b for a, b in combinations([total(row) for row in d.grid(d.m, d.k)], 2)]


def runoff_transfer(d: Draft) -> Result:
    out = d.weights(d.n)
    return plus(d.secrets(d.n), times(out, minus(d.secrets(d.n), d.secrets(d.n))))


def delegation(d: Draft) -> Result:
    own = d.secrets(d.m)
    return total(map(select, d.secrets(d.m), own, matvec(d.grid(d.m, d.m), own)))


def cross_tabulation(d: Draft) -> Result:
    return flat(matmul(d.grid(d.k, d.m), d.grid(d.m, d.k + 1)))


def randomized_response(d: Draft) -> Result:
    return total(select(honest, answer, coin) for honest, answer, coin in d.table(3))


def sealed_bids(d: Draft) -> Result:
    return greater(d.secrets(d.m), d.secrets(d.m))


def demand_curve(d: Draft) -> Result:
    return list(accumulate(total(bids) for bids in d.grid(d.m, d.k)))


def common_free_slots(d: Draft) -> Result:
    return [product(free) for free in d.table(d.k)]


def mutual_matches(d: Draft) -> Result:
    likes = d.grid(d.m, d.m)
    return [likes[a][b] * likes[b][a] for a, b in combinations(range(d.m), 2)]


def first_choice(d: Draft) -> Result:
    marks = d.secrets(d.m)
    return [mark * product(1 - before for before in marks[:i]) for i, mark in enumerate(marks)]
