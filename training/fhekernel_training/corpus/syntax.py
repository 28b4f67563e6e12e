"""Reads the CHEHAB RL paper's syntax, and writes programs for the Java environment."""

import re
from collections import Counter
from functools import reduce

from .terms import Program, Term, constant, in_order

_OPERATORS = {"+": Term.__add__, "-": Term.__sub__, "*": Term.__mul__}
_ELEMENTWISE = {"VecAdd": "+", "VecSub": "-", "VecMinus": "-", "VecMul": "*", "VecNeg": "-"}
_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")

_Item = str | list[Term]


def parse(text: str) -> Program:
    """Raises a ValueError that says what is wrong."""
    open_lists: list[list[_Item]] = [[]]
    for token in re.findall(r"[()]|[^\s()]+", text):
        if token == "(":
            open_lists.append([])
        elif token != ")":
            open_lists[-1].append(token)
        elif len(open_lists) == 1:
            raise ValueError("a ) closes nothing")
        else:
            lanes = _evaluate(open_lists.pop())
            open_lists[-1].append(lanes)
    if len(open_lists) != 1 or len(open_lists[0]) != 1:
        raise ValueError("expected one expression with balanced parentheses")
    return _lanes(open_lists[0][0])


def _lanes(item: _Item) -> list[Term]:
    if isinstance(item, list):
        return item
    if re.fullmatch(r"-?[0-9]{1,18}", item):
        return [constant(int(item))]
    if not _NAME.fullmatch(item):
        raise ValueError(f"{item!r} is neither a name nor an integer")
    return [Term("secret", name=item)]


def _evaluate(items: list[_Item]) -> list[Term]:
    if len(items) < 2 or not isinstance(items[0], str):
        raise ValueError("a list must be an operator and its operands")
    head, operands = _ELEMENTWISE.get(items[0], items[0]), [_lanes(item) for item in items[1:]]
    first, last = operands[0], operands[-1]
    if head == "Vec":
        return [lane for operand in operands for lane in operand]
    if head == "pt" and len(operands) == 1 and first[0].kind == "secret":
        return [Term("plain", name=first[0].name)]
    if head in ("<<", ">>") and len(operands) == 2 and last[0].kind == "constant":
        steps = int(last[0].name) * (1 if head == "<<" else -1) % len(first)
        return first[steps:] + first[:steps]
    if head == "-" and len(operands) == 1:
        return [-lane for lane in first]
    if head not in _OPERATORS or len(operands) < 2:
        raise ValueError(f"there is no operation {items[0]} on these {len(operands)} operands")
    if any(len(operand) != len(first) for operand in operands):
        raise ValueError(f"the operands of {items[0]} differ in length")
    return [reduce(_OPERATORS[head], lane) for lane in zip(*operands, strict=True)]


def write(program: Program) -> str:
    """Shared terms are named by a `let`, under names that no input can have."""
    terms = in_order(program)
    uses = Counter([*program, *(operand for term in terms for operand in term.operands)])
    texts: dict[Term, str] = {}
    bindings: list[str] = []
    for term in terms:
        if not term.operands:
            texts[term] = f"(pt {term.name})" if term.kind == "plain" else term.name
            continue
        texts[term] = f"({term.kind} {' '.join(texts[operand] for operand in term.operands)})"
        if uses[term] > 1:
            bindings.append(f"(${len(bindings)} {texts[term]})")
            texts[term] = f"${len(bindings) - 1}"
    body = f"(Vec {' '.join(texts[result] for result in program)})"
    return f"(let ({' '.join(bindings)}) {body})" if bindings else body
