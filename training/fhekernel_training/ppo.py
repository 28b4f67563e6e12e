"""Proximal policy optimization with generalized advantage estimates."""

from collections.abc import Sequence
from statistics import fmean

import torch

from .episodes import Episode
from .network import Batch, Network, minibatches
from .presets import Preset

# The share of an advantage that comes from the critic, where a group gives the rest.
_CRITIC_SHARE = 0.25
_CRITIC_WEIGHT = 0.5
# One circuit that does not fit would otherwise drown all others of its update.
_MOST_ADVANTAGE = 1.0


def critic_advantages(episode: Episode, preset: Preset) -> list[float]:
    advantages: list[float] = []
    advantage, next_value = 0.0, 0.0
    for step, reward in reversed(list(zip(episode.steps, episode.rewards(preset), strict=True))):
        surprise = reward + preset.discount * next_value - step.value
        advantage = surprise + preset.discount * preset.gae_lambda * advantage
        advantages.append(advantage)
        next_value = step.value
    return advantages[::-1]


def group_advantages(group: Sequence[Episode], preset: Preset) -> list[list[float]]:
    """Each episode's return less the mean of those that had taken the same actions so far."""
    returns = [sum(episode.rewards(preset)) for episode in group]
    paths = [[step.action for step in episode.steps] for episode in group]

    def baseline(prefix: list[int]) -> float:
        return fmean(r for r, p in zip(returns, paths, strict=True) if p[: len(prefix)] == prefix)

    return [
        [own - (baseline(path[:t]) + baseline([])) / 2 for t in range(len(path))]
        for own, path in zip(returns, paths, strict=True)
    ]


def update(
    network: Network,
    optimizer: torch.optim.Optimizer,
    groups: Sequence[Sequence[Episode]],
    preset: Preset,
) -> float:
    """Takes the episodes of each task. Returns the policy's mean entropy."""
    episodes = [episode for group in groups for episode in group]
    steps = [step for episode in episodes for step in episode.steps]
    seen = [step.seen for step in steps]
    actions = torch.tensor([step.action for step in steps])
    before = torch.tensor([step.log_probability for step in steps])
    advantages = torch.tensor([a for one in episodes for a in critic_advantages(one, preset)])
    targets = advantages + torch.tensor([step.value for step in steps])
    if preset.group > 1:
        relative = [a for group in groups for one in group_advantages(group, preset) for a in one]
        advantages = torch.tensor(relative).lerp(advantages, _CRITIC_SHARE)
        advantages = advantages.clamp(-_MOST_ADVANTAGE, _MOST_ADVANTAGE)
    advantages = (advantages - advantages.mean()) / (advantages.std() + 1e-8)

    entropies = []
    for batch in (batch for _ in range(preset.epochs) for batch in minibatches(seen, preset.batch)):
        scores, values = network(*Batch.of([seen[i] for i in batch]))
        ratio = (scores.gather(1, actions[batch, None])[:, 0] - before[batch]).exp()
        clipped = ratio.clamp(1 - preset.clip, 1 + preset.clip)
        gain = torch.min(ratio * advantages[batch], clipped * advantages[batch]).mean()
        entropy = -(scores.exp() * scores).sum(1).mean()
        error = torch.nn.functional.smooth_l1_loss(values, targets[batch])
        optimizer.zero_grad()
        (_CRITIC_WEIGHT * error - gain - preset.entropy * entropy).backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 0.5)
        optimizer.step()
        entropies.append(entropy.item())
    return fmean(entropies)
