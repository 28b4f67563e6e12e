"""Holds a policy to its baselines, on families that it has never seen."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from statistics import fmean, geometric_mean

from .environment import Environments, Outcome, Task

_SEARCH_FACTOR = 100
_ROLLOUTS = 6
_WORST_FAMILIES = 3


def compare(model: Path, tasks: Sequence[Task], world: Environments) -> str:
    """Each method's cost over that of one rollout, and where the rollouts lose most."""

    def run(command: str) -> list[Outcome]:
        return world.search([command] * len(tasks), tasks)

    one, several = (run(f"rollouts\t{model}\t{count}") for count in (1, _ROLLOUTS))
    shipped = run(f"shipped\t{model}\t{_ROLLOUTS}")
    beams = [f"beam\t4\t{_SEARCH_FACTOR * outcome.evaluations}" for outcome in one]
    methods = {
        "one rollout": one,
        f"{_ROLLOUTS} rollouts": several,
        "the shipped search": shipped,
        "the lookahead": run("lookahead"),
        "GREEDY": run("greedy"),
        f"a beam of 4 given {_SEARCH_FACTOR} times the evaluations": world.search(beams, tasks),
    }
    unit = geometric_mean(outcome.cost for outcome in one)
    rows = [
        f"{name},{geometric_mean(o.cost for o in outcomes) / unit:.3f},"
        f"{fmean(o.evaluations for o in outcomes):.0f}"
        for name, outcomes in methods.items()
    ]
    losses = [
        f"{name} against the shipped search: {_worst(tasks, methods[name], shipped)}"
        for name in list(methods)[:2]
    ]
    return "\n".join(["method,cost,evaluations", *rows, *losses])


def _worst(tasks: Sequence[Task], own: Sequence[Outcome], other: Sequence[Outcome]) -> str:
    ratios = defaultdict(list)
    for task, a, b in zip(tasks, own, other, strict=True):
        ratios[task.family].append(a.cost / b.cost)
    means = sorted(((geometric_mean(r), name) for name, r in ratios.items()), reverse=True)
    worst = ", ".join(f"{name} {mean:.2f}" for mean, name in means[:_WORST_FAMILIES])
    return f"{sum(mean > 1.1 for mean, _ in means)} of {len(means)} families over 1.10; {worst}"
