"""Decision trees, rules and logic on bits."""

from functools import reduce
from itertools import pairwise

from ..corpus.terms import Term, product, total
from .draft import Draft, Result
from .parts import Vector, either, flat, select, windows, xor


def full_tree(d: Draft) -> Result:
    return _tree(d.secrets(2**d.k - 1), d.weights(2**d.k))


def forest(d: Draft) -> Result:
    return total(_tree(d.secrets(3), d.weights(4)) for _ in range(d.m))


def oblivious_tree(d: Draft) -> Result:
    leaves = d.weights(2**d.k)
    for bit in d.secrets(d.k):
        leaves = [select(bit, a, b) for a, b in zip(leaves[::2], leaves[1::2], strict=True)]
    return leaves


def decision_list(d: Draft) -> Result:
    result = d.weight()
    for applies, outcome in zip(d.secrets(d.m), d.weights(d.m), strict=True):
        result = select(applies, outcome, result)
    return result


def lopsided_tree(d: Draft) -> Result:
    return _grown(d, d.k + 2, d.secrets(d.m))


def path_indicators(d: Draft) -> Result:
    bits = d.secrets(d.k)
    return [product(b if i >> j & 1 else 1 - b for j, b in enumerate(bits)) for i in range(2**d.k)]


def boosted_stumps(d: Draft) -> Result:
    return total(map(select, d.secrets(d.n), d.weights(d.n), d.weights(d.n)))


def clause_count(d: Draft) -> Result:
    x = d.secrets(d.m)
    return total(either(d.choice.sample(x, 3)) for _ in range(d.m))


def access_policy(d: Draft) -> Result:
    x = d.secrets(d.m)
    return either(product(d.choice.sample(x, 2)) for _ in range(d.k))


def parity(d: Draft) -> Result:
    return reduce(xor, d.secrets(d.m))


def ripple_adder(d: Draft) -> Result:
    carry, sums = d.secret(), []
    for a, b in d.grid(d.k, 2):
        sums.append(xor(xor(a, b), carry))
        carry = a * b + carry * xor(a, b)
    return [*sums, carry]


def conditional_swap(d: Draft) -> Result:
    return flat([select(swap, b, a), select(swap, a, b)] for swap, a, b in d.table(3))


def clamp(d: Draft) -> Result:
    low, high = d.weights(2)
    return [select(under, low, select(over, high, x)) for under, over, x in d.table(3)]


def barrel_shifter(d: Draft) -> Result:
    x = d.secrets(d.m)
    for stage, bit in enumerate(d.secrets(2)):
        x = [select(bit, x[i - 2**stage], x[i]) for i in range(d.m)]
    return x


def gray_code(d: Draft) -> Result:
    return [xor(a, b) for a, b in pairwise(d.secrets(d.n))]


def cellular_automaton(d: Draft) -> Result:
    return [b + c - b * c - a * b * c for a, b, c in windows(d.secrets(d.n + 2), 3)]


def automaton_run(d: Draft) -> Result:
    state = d.weights(d.k)
    for bit in d.secrets(3):
        state = [select(bit, state[i - 1], state[i]) for i in range(d.k)]
    return state


def _tree(bits: Vector, leaves: Vector, node: int = 0) -> Term:
    if node >= len(bits):
        return leaves[node - len(bits)]
    return select(bits[node], _tree(bits, leaves, 2 * node + 1), _tree(bits, leaves, 2 * node + 2))


def _grown(d: Draft, depth: int, tests: Vector) -> Term:
    if depth == 0 or (depth <= d.k and d.flag()):
        return d.secret()
    return select(d.choice.choice(tests), _grown(d, depth - 1, tests), _grown(d, depth - 1, tests))
