"""Random expression trees, the corpus that the paper compares realistic programs with."""

from random import Random

from .terms import Program, Term, constant


def draw(random: Random) -> Program:
    depth, width = random.randint(1, 7), random.randint(1, 32)
    variables = random.randint(2, 8 * width)
    return [_tree(random, depth, variables) for _ in range(width)]


def _tree(random: Random, depth: int, variables: int) -> Term:
    if depth == 0 or random.random() < 0.2:
        if random.random() < 0.15:
            return constant(random.randint(1, 9))
        return Term("secret", name=f"v{random.randrange(variables)}")
    left, right = _tree(random, depth - 1, variables), _tree(random, depth - 1, variables)
    return random.choices([left + right, left - right, left * right, -left], [4, 2, 4, 1])[0]
