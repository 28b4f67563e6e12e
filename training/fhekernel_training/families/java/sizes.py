"""Gives a kernel's template its sizes and its parameters."""

import re
from dataclasses import dataclass
from random import Random

# How often a program has about so many terms. Large ones take long to play.
_TERMS = {100: 36, 250: 31, 600: 19, 1500: 10, 5000: 3.4, 20_000: 0.6}


@dataclass(frozen=True)
class Kernel:
    """In its text, `N` is the size and `H` half of that.

    Its terms are about `weight` times that size to the `power`. A parameter is a name with its
    shape, as in `x[N][3]`. It is plain if its name starts with `p` or `w`.
    """

    result: str
    parameters: str
    body: str
    weight: float
    power: int = 1
    # The type and the least value of its parameters, and the greatest values that they may have.
    values: tuple[str, int, tuple[int, ...]] = ("int", 0, (15,))
    options: str = ""
    most: int = 4096


def terms(random: Random) -> int:
    return random.choices(list(_TERMS), list(_TERMS.values()))[0]


def filled(kernel: Kernel, random: Random) -> str:
    size = min(kernel.most, max(3, round((terms(random) / kernel.weight) ** (1 / kernel.power))))
    kind, least, greatest = kernel.values
    bounds = f"min = {least}, max = {random.choice(greatest)}"
    parameters = ", ".join(_declared(own, kind, bounds) for own in kernel.parameters.split())
    text = (
        f"@FheKernel({kernel.options}) static {kernel.result} k({parameters}) {{ {kernel.body} }}"
    )
    return re.sub(r"\bH\b", str(max(2, size // 2)), re.sub(r"\bN\b", str(size), text))


def each(expression: str, kind: str = "int", first: int = 0) -> str:
    """A body that returns the expression for each i."""
    return (
        f"{kind}[] r = new {kind}[N]; for (int i = {first}; i < N; i++)"
        f" r[i] = {expression}; return r;"
    )


def summed(statements: str, kind: str = "int") -> str:
    """A body that runs the statements for each i, and returns r."""
    return f"{kind} r = 0; for (int i = 0; i < N; i++) {{ {statements} }} return r;"


def _declared(parameter: str, kind: str, bounds: str) -> str:
    """One whose name starts with `v` is a small whole number, whatever the others are."""
    name, *shape = re.findall(r"[^][]+", parameter)
    if name.startswith("v"):
        kind, bounds = "int", "min = 0, max = 7"
    members = f"shape = {{{', '.join(shape)}}}, {bounds}" if shape else bounds
    return (
        f"@{'Plain' if name[0] in 'pw' else 'Secret'}({members}) {kind}{'[]' * len(shape)} {name}"
    )
