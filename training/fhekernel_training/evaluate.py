"""Holds a policy to its baselines, on families that it has never seen."""

from collections.abc import Sequence
from pathlib import Path
from statistics import fmean, geometric_mean
from tempfile import TemporaryDirectory

import torch

from .environment import Environments, Outcome, Task
from .export import export
from .network import Network
from .presets import Preset

_SEARCH_FACTOR = 100


def compare(model: Path, tasks: Sequence[Task], world: Environments) -> str:
    """A table of each method's cost over that of one rollout, with no fallback."""

    def run(command: str) -> list[Outcome]:
        return world.search([command] * len(tasks), tasks)

    rollout = run(f"rollouts\t{model}\t1")
    # A rollout prices one circuit a step, and the one that it starts from.
    budgets = [_SEARCH_FACTOR * (len(outcome.actions) + 1) for outcome in rollout]
    with TemporaryDirectory() as folder:
        torch.manual_seed(0)
        untrained = Path(folder) / "untrained.onnx"
        export(Network(world.sizes, Preset()), world.sizes, untrained)
        methods = {
            "one rollout": rollout,
            "six rollouts": run(f"rollouts\t{model}\t6"),
            "GREEDY": run("greedy"),
            "an untrained policy": run(f"rollouts\t{untrained}\t1"),
        }
    for width in (4, 16):
        commands = [f"search\t{width}\t{budget}" for budget in budgets]
        methods[f"a beam of {width} given {_SEARCH_FACTOR} times the evaluations"] = world.search(
            commands, tasks
        )
    unit = geometric_mean(outcome.cost for outcome in rollout)
    rows = [
        f"{name},{geometric_mean(o.cost for o in outcomes) / unit:.3f},"
        f"{fmean(o.evaluations for o in outcomes):.0f}"
        for name, outcomes in methods.items()
    ]
    return "\n".join(["method,cost,evaluations", *rows])
