"""Genotypes, sequences and clinical scores."""

from itertools import combinations

from ..corpus.terms import product, total
from .draft import Draft, Result
from .parts import dot, either, flat, matvec, minus, plus, scaled, times, transposed, windows, xor


def polygenic_score(d: Draft) -> Result:
    return dot(plus(d.secrets(d.n), d.secrets(d.n)), d.weights(d.n))


def allele_counts(d: Draft) -> Result:
    return [total(variant) for variant in transposed(d.grid(d.m, d.n))]


def heterozygosity(d: Draft) -> Result:
    return total(g * (2 - g) for g in d.secrets(d.n))


def genotype_counts(d: Draft) -> Result:
    g = d.secrets(d.n)
    return [total((x - a) * (x - b) for x in g) for a, b in combinations(range(3), 2)]


def hardy_weinberg(d: Draft) -> Result:
    return [(4 * common * rare - mixed * mixed) ** 2 for common, mixed, rare in d.table(3)]


def kinship(d: Draft) -> Result:
    means = d.weights(d.n)
    return dot(minus(d.secrets(d.n), means), minus(d.secrets(d.n), means))


def linkage(d: Draft) -> Result:
    return [both * neither - first * second for both, neither, first, second in d.table(4)]


def epistasis(d: Draft) -> Result:
    pairs = [a * b for a, b in combinations(d.secrets(d.m), 2)]
    return dot(pairs, d.weights(len(pairs)))


def case_control(d: Draft) -> Result:
    ill = d.secrets(d.m)
    return flat([dot(g, ill), dot(g, [1 - x for x in ill])] for g in d.grid(d.k, d.m))


def motif_scan(d: Draft) -> Result:
    motif = d.weights(2 * d.k)
    return [dot(site, motif) for site in windows(d.secrets(2 * (d.m + d.k)), 2 * d.k)[::2]]


def base_matches(d: Draft) -> Result:
    return total((1 - xor(a, b)) * (1 - xor(c, e)) for a, b, c, e in d.table(4))


def carrier_panel(d: Draft) -> Result:
    return either(times(d.secrets(d.n), d.weights(d.n)))


def mendel_errors(d: Draft) -> Result:
    return total(mother * father * (1 - child) for mother, father, child in d.table(3))


def gc_windows(d: Draft) -> Result:
    return [total(window) for window in windows(plus(d.secrets(d.n), d.secrets(d.n)), d.k)]


def hidden_markov_step(d: Draft) -> Result:
    return times(matvec(d.matrix(d.m, d.m), d.secrets(d.m)), d.secrets(d.m))


def dosage(d: Draft) -> Result:
    a, b = d.weights(2)
    return [(140 - age) * mass * (a + b * female) for age, mass, female in d.table(3)]


def paternity_index(d: Draft) -> Result:
    return product(a * b + c for (a, b), c in zip(d.table(2), d.weights(d.n), strict=True))


def expression_change(d: Draft) -> Result:
    return minus(scaled(d.secrets(d.n), d.secret()), scaled(d.secrets(d.n), d.secret()))
