"""Draws the sizes, inputs and variations of one program of a family."""

from __future__ import annotations

from collections.abc import Callable
from math import exp, log
from random import Random

from ..corpus.terms import Program, Term, constant, total
from .parts import Grid


class Draft:
    """`n` is a length, `m` a short one, and `k` a very short one."""

    def __init__(self, random: Random) -> None:
        self._random = random
        self.n, self.m, self.k = self._size(3, 40), self._size(3, 8), random.randint(2, 4)
        self._seed = random.random()
        self._start_record(0)

    def vary(self, family: Family) -> Program:
        """The kernel once, or on several records under the same parameters, perhaps added up."""
        count = self._size(2, 12) if self._random.random() < 0.45 else 1
        records = []
        for record in range(count):
            self._start_record(record)
            result = family(self)
            records.append([result] if isinstance(result, Term) else list(result))
        results = [result for record in records for result in record]
        if self._random.random() < 0.3:
            results = [total(column) for column in zip(*records, strict=True)]
        if self._random.random() < 0.1:
            scale, offset = self.weights(2)
            results = [scale * result + offset for result in results]
        return results

    def secrets(self, length: int) -> list[Term]:
        name = self._new_name()
        return [Term("secret", name=f"{name}{self._record}_{i:03}") for i in range(length)]

    def secret(self) -> Term:
        return self.secrets(1)[0]

    def grid(self, rows: int, columns: int) -> Grid:
        return _rows(self.secrets(rows * columns), columns)

    def table(self, columns: int) -> Grid:
        """`n` records of so many fields, each field an array of its own."""
        fields = [self.secrets(self.n) for _ in range(columns)]
        return [list(record) for record in zip(*fields, strict=True)]

    def weights(self, length: int) -> list[Term]:
        """Parameters that all records share: plain, secret or constant."""
        kind = self.choice.choice(["plain", "plain", "secret", "secret", "constant"])
        if kind == "constant":
            return [constant(self.number()) for _ in range(length)]
        name = self._new_name()
        return [Term(kind, name=f"{name}{i}") for i in range(length)]

    def weight(self) -> Term:
        return self.weights(1)[0]

    def matrix(self, rows: int, columns: int) -> Grid:
        return _rows(self.weights(rows * columns), columns)

    def number(self) -> int:
        return self.choice.choice([-3, -2, -1, 1, 2, 2, 3, 4, 5, 7, 10, 16, 100])

    def flag(self) -> bool:
        return self.choice.random() < 0.5

    def edges(self, nodes: int) -> list[tuple[int, int]]:
        """A public graph: a ring with some chords."""
        chords = [self.choice.sample(range(nodes), 2) for _ in range(nodes // 2)]
        return [(i, (i + 1) % nodes) for i in range(nodes)] + [(a, b) for a, b in chords]

    def _start_record(self, record: int) -> None:
        self._record, self._names = record, 0
        # Every record makes the same choices.
        self.choice = Random(self._seed)

    def _new_name(self) -> str:
        self._names += 1
        return chr(ord("a") + self._names // 26) + chr(ord("a") + self._names % 26)

    def _size(self, least: int, most: int) -> int:
        size = round(exp(self._random.uniform(log(least), log(most))))
        power_of_two = 1 << (size.bit_length() - 1)
        return max(least, power_of_two) if self._random.random() < 0.3 else size


Result = Term | Program
Family = Callable[[Draft], Result]


def _rows(cells: list[Term], columns: int) -> Grid:
    return [cells[first : first + columns] for first in range(0, len(cells), columns)]
