"""Walks, cuts and flows, on secret graphs and on public ones."""

from itertools import combinations, pairwise

from ..corpus.terms import product, total
from .draft import Draft, Result
from .parts import dot, either, flat, matmul, matvec, plus, times, xor


def degrees(d: Draft) -> Result:
    return [total(row) for row in d.grid(d.m, d.m)]


def two_step_walks(d: Draft) -> Result:
    links = d.grid(d.k + 1, d.k + 1)
    return flat(matmul(links, links))


def triangles(d: Draft) -> Result:
    links = d.grid(d.m, d.m)
    return total(links[a][b] * links[b][c] * links[a][c] for a, b, c in combinations(range(d.m), 3))


def page_rank_step(d: Draft) -> Result:
    return [85 * rank + 15 for rank in matvec(d.matrix(d.m, d.m), d.secrets(d.m))]


def markov_steps(d: Draft) -> Result:
    moves = d.matrix(d.k + 1, d.k + 1)
    return matvec(moves, matvec(moves, d.secrets(d.k + 1)))


def cut_size(d: Draft) -> Result:
    side = d.secrets(d.n)
    return total(xor(side[a], side[b]) for a, b in d.edges(d.n))


def smoothness(d: Draft) -> Result:
    x, edges = d.secrets(d.n), d.edges(d.n)
    return dot([(x[a] - x[b]) ** 2 for a, b in edges], d.weights(len(edges)))


def neighbour_sums(d: Draft) -> Result:
    x, edges = d.secrets(d.n), d.edges(d.n)
    return [total(x[a + b - i] for a, b in edges if i in (a, b)) for i in range(d.n)]


def common_neighbours(d: Draft) -> Result:
    return [dot(a, b) for a, b in combinations(d.grid(d.k + 1, d.m), 2)]


def reachability_step(d: Draft) -> Result:
    reached = d.secrets(d.m)
    return [either(times(row, reached)) for row in d.matrix(d.m, d.m)]


def path_reliability(d: Draft) -> Result:
    return either(product(path) for path in d.grid(d.k, d.m))


def flow_balance(d: Draft) -> Result:
    edges = d.edges(d.n)
    flow = d.secrets(len(edges))
    return [dot(flow, [(b == i) - (a == i) for a, b in edges]) for i in range(d.n)]


def ising_energy(d: Draft) -> Result:
    spin = d.secrets(d.n)
    return dot(spin, d.weights(d.n)) - total(spin[a] * spin[b] for a, b in d.edges(d.n))


def proper_colouring(d: Draft) -> Result:
    colour = d.secrets(d.m)
    return product(colour[a] - colour[b] for a, b in d.edges(d.m))


def vertex_cover(d: Draft) -> Result:
    chosen = d.secrets(d.n)
    return [total(chosen), total((1 - chosen[a]) * (1 - chosen[b]) for a, b in d.edges(d.n))]


def epidemic_step(d: Draft) -> Result:
    ill = d.secrets(d.m)
    return plus(ill, times([1 - x for x in ill], matvec(d.matrix(d.m, d.m), ill)))


def tour_length(d: Draft) -> Result:
    stops, distance = d.grid(d.k, d.k), d.matrix(d.k, d.k)
    return total(dot(a, matvec(distance, b)) for a, b in pairwise(stops))


def wedge_count(d: Draft) -> Result:
    degrees = [total(row) for row in d.grid(d.m, d.m)]
    return total(degree * (degree - 1) for degree in degrees)
