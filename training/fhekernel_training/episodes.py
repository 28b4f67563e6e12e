"""Plays episodes in parallel environments, and gives them their rewards."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from math import log

import torch

from .environment import Environments, Observation, Task
from .network import Batch, Network
from .presets import Preset


@dataclass(frozen=True)
class Step:
    seen: Observation
    action: int
    log_probability: float = 0.0
    value: float = 0.0


@dataclass
class Episode:
    steps: list[Step] = field(default_factory=list)
    cost: float = 0.0

    def rewards(self, preset: Preset) -> list[float]:
        """A step earns what it takes off the estimate. The last is settled by the true cost."""
        costs = [step.seen.estimate for step in self.steps]
        costs.append(self.cost if preset.terminal_reward else costs[-1])
        if preset.cost == "paper":
            rewards = [(before - after) / before for before, after in pairwise(costs)]
            rewards[-1] += 100 * (costs[0] - self.cost) / costs[0] if preset.terminal_reward else 0
            return rewards
        # Logarithms add up to the geometric mean, by which circuits are judged.
        return [log(before / after) - preset.step_cost for before, after in pairwise(costs)]


Player = Callable[[dict[int, Observation]], list[Step]]


def play(environments: Environments, tasks: Sequence[Task], player: Player) -> list[Episode]:
    """The player gets the observation of each environment that still runs."""
    episodes = [Episode() for _ in tasks]
    answers = dict(enumerate(environments.reset(dict(enumerate(tasks)))))
    while True:
        running = {}
        for key, answer in answers.items():
            if isinstance(answer, float):
                episodes[key].cost = answer
            else:
                running[key] = answer
        if not running:
            return episodes
        for key, step in zip(running, player(running), strict=True):
            episodes[key].steps.append(step)
        actions = {key: episodes[key].steps[-1].action for key in running}
        answers = dict(zip(running, environments.step(actions), strict=True))


def following(network: Network, sample: bool) -> Player:
    def choose(running: dict[int, Observation]) -> list[Step]:
        seen = list(running.values())
        with torch.no_grad():
            scores, values = network(*Batch.of(seen))
        actions = scores.exp().multinomial(1) if sample else scores.argmax(1, keepdim=True)
        for row, one in enumerate(seen):
            if one.advice is not None:
                actions[row] = one.advice
        columns = (actions[:, 0], scores.gather(1, actions)[:, 0], values)
        return list(map(Step, seen, *(column.tolist() for column in columns)))

    return choose
