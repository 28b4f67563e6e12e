"""Programs as graphs of `+ - *`, which Python's operators build."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce


@dataclass(frozen=True, eq=False, slots=True)
class Term:
    """An operator on operands, or a leaf of the kind "secret", "plain" or "constant"."""

    kind: str
    operands: tuple[Term, ...] = ()
    name: str = ""

    def __add__(self, other: Term | int) -> Term:
        return _apply("+", self, other)

    def __radd__(self, other: int) -> Term:
        return _apply("+", other, self)

    def __sub__(self, other: Term | int) -> Term:
        return _apply("-", self, other)

    def __rsub__(self, other: int) -> Term:
        return _apply("-", other, self)

    def __mul__(self, other: Term | int) -> Term:
        return _apply("*", self, other)

    def __rmul__(self, other: int) -> Term:
        return _apply("*", other, self)

    def __neg__(self) -> Term:
        return _apply("-", 0, self)

    def __pow__(self, exponent: int) -> Term:
        if exponent <= 1:
            return self if exponent == 1 else constant(1)
        half = self ** (exponent // 2)
        return half * half * self ** (exponent % 2)

    def equals(self, value: int) -> bool:
        return self.kind == "constant" and self.name == str(value)


Program = Sequence[Term]


def constant(value: int) -> Term:
    return Term("constant", name=str(value))


def total(terms: Iterable[Term]) -> Term:
    return reduce(Term.__add__, terms, constant(0))


def product(terms: Iterable[Term]) -> Term:
    return reduce(Term.__mul__, terms, constant(1))


def in_order(program: Program) -> list[Term]:
    """Each term once, after its operands."""
    done: dict[Term, None] = {}
    pending = list(reversed(program))
    while pending:
        missing = [operand for operand in pending[-1].operands if operand not in done]
        if missing:
            pending.extend(reversed(missing))
        else:
            done[pending.pop()] = None
    return list(done)


def _apply(kind: str, left: Term | int, right: Term | int) -> Term:
    a, b = (constant(side) if isinstance(side, int) else side for side in (left, right))
    if a.kind == b.kind == "constant":
        x, y = int(a.name), int(b.name)
        return constant({"+": x + y, "-": x - y, "*": x * y}[kind] % 786433)
    identity = 1 if kind == "*" else 0
    if kind == "*" and (a.equals(0) or b.equals(0)):
        return constant(0)
    if b.equals(identity):
        return a
    return b if a.equals(identity) and kind != "-" else Term(kind, (a, b))
