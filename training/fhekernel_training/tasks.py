"""Draws tasks from a corpus."""

from collections import defaultdict
from collections.abc import Sequence
from random import Random
from statistics import median

from .corpus.pipeline import Example
from .environment import Task


def draw(examples: Sequence[Example], count: int, random: Random) -> list[Task]:
    drawn = random.choices(examples, k=count)
    return [Task(random.getrandbits(31), one.text, one.family) for one in drawn]


def held_out(examples: Sequence[Example], count: int) -> list[Task]:
    """Always the same tasks, taken from each family in turn. A large family has more turns."""
    families = defaultdict(list)
    for example in examples:
        families[example.family].append(example)
    usual = median(map(len, families.values()))
    turns = [own for own in families.values() for _ in range(max(1, round(len(own) / usual)))]
    random = Random(0)
    return [draw(turns[i % len(turns)], 1, random)[0] for i in range(count)]
