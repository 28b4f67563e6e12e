"""Starts the policy off by imitating the beam search."""

from collections.abc import Sequence

import torch
from tqdm import tqdm

from .environment import Environments, Observation, Task
from .episodes import Episode, Step, play
from .network import Batch, Network, minibatches
from .presets import Preset

_TASKS_AT_ONCE = 50


def demonstrate(environments: Environments, tasks: Sequence[Task], preset: Preset) -> list[Episode]:
    episodes = []
    for first in tqdm(range(0, len(tasks), _TASKS_AT_ONCE), "searching"):
        episodes += _searched(environments, tasks[first : first + _TASKS_AT_ONCE], preset)
    return [episode for episode in episodes if episode.steps]


def _searched(environments: Environments, tasks: Sequence[Task], preset: Preset) -> list[Episode]:
    commands = [f"search\t2\t{preset.demonstration_evaluations}"] * len(tasks)
    scripts = [iter(outcome.actions) for outcome in environments.search(commands, tasks)]

    def replay(running: dict[int, Observation]) -> list[Step]:
        end = environments.sizes.end
        return [Step(seen, next(scripts[key], end)) for key, seen in running.items()]

    return play(environments, tasks, replay)


def imitate(network: Network, episodes: Sequence[Episode], preset: Preset) -> None:
    seen = [step.seen for episode in episodes for step in episode.steps]
    actions = torch.tensor([step.action for episode in episodes for step in episode.steps])
    returns = torch.cat(
        [torch.tensor(episode.rewards(preset)).flip(0).cumsum(0).flip(0) for episode in episodes]
    )
    batches = [batch for _ in range(preset.imitation_epochs) for batch in minibatches(seen, 128)]
    optimizer = torch.optim.AdamW(network.parameters(), weight_decay=0.05)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimizer, 3e-3, len(batches) + 1)
    for batch in tqdm(batches, "imitating"):
        scores, values = network(*Batch.of([seen[i] for i in batch]))
        loss = torch.nn.functional.nll_loss(scores, actions[batch])
        optimizer.zero_grad()
        (loss + torch.nn.functional.smooth_l1_loss(values, returns[batch])).backward()  # type: ignore[no-untyped-call]
        torch.nn.utils.clip_grad_norm_(network.parameters(), 1.0)
        optimizer.step()
        schedule.step()
