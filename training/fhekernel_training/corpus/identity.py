"""Tells when two programs are the same but for names and constants."""

from collections.abc import Hashable

from .terms import Program, Term, in_order

_PRIME = 2**61 - 1
_SECRET, _OTHER_SECRET, _PLAIN, _CONSTANT = 0x9E3779B97F4A7C, 0x243F6A8885A308, 0x1319, 0x7344A40938


def ici(program: Program) -> Hashable:
    """The paper's ICI form: leaves are numbered as they appear, and only 0 and 1 keep a value."""
    numbers: dict[tuple[str | int, ...], int] = {}
    number_of: dict[Term, int] = {}
    form: list[tuple[str, tuple[int, ...]]] = []
    for term in in_order(program):
        operands = [number_of[operand] for operand in term.operands]
        key: tuple[str | int, ...] = (term.kind, term.name, *operands)
        if key not in numbers:
            numbers[key] = len(numbers)
            word = term.name if term.equals(0) or term.equals(1) else term.kind
            form.append((word, tuple(operands)))
        number_of[term] = numbers[key]
    return tuple(form), tuple(number_of[result] for result in program)


def outline(program: Program) -> Hashable:
    """Equal for programs that compute alike, in whatever order and grouping. It is quick."""
    terms = in_order(program)
    return len(_secrets(terms)), _values(terms, program, "")


def behaviour(program: Program) -> Hashable:
    """The same, but it also tells apart how each input acts, which takes quadratic time."""
    terms = in_order(program)
    return tuple(sorted(_values(terms, program, name) for name in _secrets(terms)))


def _secrets(terms: list[Term]) -> set[str]:
    return {term.name for term in terms if term.kind == "secret"}


def _values(terms: list[Term], program: Program, odd_one: str) -> tuple[int, ...]:
    values: dict[Term, int] = {}
    for term in terms:
        if term.operands:
            a, b = (values[operand] for operand in term.operands)
            value = a + b if term.kind == "+" else a - b if term.kind == "-" else a * b
        elif term.kind == "constant":
            number = int(term.name)
            value = number if abs(number) <= 1 else _CONSTANT if number > 0 else -_CONSTANT
        elif term.kind == "plain":
            value = _PLAIN
        else:
            value = _OTHER_SECRET if term.name == odd_one else _SECRET
        values[term] = value % _PRIME
    return tuple(sorted(values[result] for result in program))
