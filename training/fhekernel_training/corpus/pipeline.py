"""Expands, validates, thins and splits a corpus."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from random import Random
from zlib import crc32

from ..families import FAMILIES, java
from ..families.draft import Draft
from . import random_programs, suite, syntax
from .identity import ici
from .terms import Program, in_order

MOST_TERMS = 700
SPLITS = ("train", "validation", "test")

Source = Iterable[tuple[str, Program]]


@dataclass(frozen=True)
class Example:
    family: str
    text: str


@dataclass
class Corpus:
    splits: dict[str, list[Example]] = field(default_factory=lambda: {name: [] for name in SPLITS})
    dropped: Counter[str] = field(default_factory=Counter)

    def __str__(self) -> str:
        kept = [
            f"{name}: {len(examples)} programs of {len({e.family for e in examples})} families"
            for name, examples in self.splits.items()
        ]
        return "\n".join(kept + [f"dropped as {why}: {n}" for why, n in self.dropped.items()])


def model_written(draws_a_family: int) -> Source:
    for name, family in FAMILIES.items():
        for draw in range(draws_a_family):
            yield name, Draft(Random(f"{name} {draw}")).vary(family)


def add_java(corpus: Corpus, draws_a_family: int) -> None:
    """Repeats stay in, so that small sizes weigh as much as they are drawn."""
    for name, family in java.FAMILIES.items():
        corpus.splits[split_of(name)] += [
            Example(name, f"java {family(Random(f'{name} {draw}'))}")
            for draw in range((draws_a_family + 1) // 2)
        ]
    corpus.splits["train"] += [
        Example(name, f"java {family(Random(f'{name} large {draw}'))}")
        for name, family in java.LARGE.items()
        if split_of(name) == "train"
        for draw in range(draws_a_family)
    ]


def random_trees(count: int) -> Source:
    return (("random", random_programs.draw(Random(draw))) for draw in range(count))


def from_file(path: Path) -> Iterator[tuple[str, Program]]:
    """One program a line. A `;` starts a comment."""
    try:
        data = path.read_bytes()
        lines = data.decode("utf-16" if data[:1] >= b"\xfe" else "utf-8-sig").splitlines()
    except UnicodeDecodeError as fault:
        raise ValueError(f"{path} is neither UTF-8 nor UTF-16 text") from fault
    for number, line in enumerate(lines, start=1):
        if text := line.partition(";")[0].strip():
            try:
                yield str(path), syntax.parse(text)
            except ValueError as fault:
                raise ValueError(f"{path}:{number}: {fault}") from fault


def split_of(family: str) -> str:
    """A tenth of our families each is held out, whole. Other sources are all for training."""
    tenth = crc32(family.encode()) % 10 if family in FAMILIES or family in java.FAMILIES else -1
    return {0: "validation", 1: "test"}.get(tenth, "train")


def build(sources: Iterable[Source]) -> Corpus:
    corpus = Corpus()
    seen: set[Hashable] = set()
    for source in sources:
        for family, program in source:
            if why := _objection(program, seen):
                corpus.dropped[why] += 1
            else:
                corpus.splits[split_of(family)].append(Example(family, syntax.write(program)))
    return corpus


def _objection(program: Program, seen: set[Hashable]) -> str | None:
    terms = in_order(program)
    secrets = {term.name for term in terms if term.kind == "secret"}
    if len(terms) > MOST_TERMS or len(secrets) > suite.MOST_SECRETS:
        return "too large"
    if not secrets or not any(term.operands for term in terms):
        return "trivial"
    form = hash(ici(program))
    if form in seen:
        return "a duplicate"
    seen.add(form)
    return "a suite kernel" if suite.matches(program) else None
