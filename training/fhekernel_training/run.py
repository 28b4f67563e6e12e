"""A training run, which lives in a folder and resumes from its checkpoint."""

import csv
import time
from copy import deepcopy
from dataclasses import asdict, dataclass, field, replace
from itertools import chain, islice
from pathlib import Path
from random import Random
from statistics import geometric_mean

import torch
from matplotlib.figure import Figure
from tqdm import tqdm

from . import ppo, tasks
from .corpus.pipeline import Corpus
from .environment import Environments
from .episodes import Episode, following, play
from .export import export
from .network import Network
from .presets import Preset

# The teacher's episode counts only if it costs less than this share of the best of its group.
_LESSON = 0.99


@dataclass
class Progress:
    updates: int = 0
    steps: int = 0
    seconds: float = 0.0
    best: float = 0.0
    # The geometric mean of the lookahead's costs on the validation tasks.
    baseline: float = 0.0
    curve: list[dict[str, float]] = field(default_factory=list)


class Run:
    def __init__(self, folder: Path, preset: Preset, corpus: Corpus, world: Environments) -> None:
        self._folder, self._preset, self._world = folder, preset, world
        self._examples = corpus.splits["train"]
        self._validation = tasks.held_out(corpus.splits["validation"], preset.validation_tasks)
        torch.manual_seed(0)
        self._network = Network(world.sizes, preset)
        self._average, self._best = deepcopy(self._network), deepcopy(self._network)
        self._optimizer = torch.optim.Adam(self._network.parameters())
        self._checkpoint = folder / "checkpoint.pt"
        self.progress = self._resume() if self._checkpoint.exists() else Progress()
        self._clock = time.monotonic()

    def start_from(self, weights: Path) -> None:
        """Takes an earlier run's weights, unless this one has begun."""
        if not self.progress.curve:
            self._network.inherit(torch.load(weights))
            self._begin()

    def train(self, most_steps: int) -> Path:
        """Returns the model of the policy that did best on validation."""
        if not self.progress.curve:
            self._begin()
        with tqdm(desc="PPO", unit=" steps", initial=self.progress.steps, total=most_steps) as bar:
            while self.progress.steps < most_steps:
                done = self.progress.steps / most_steps
                entropy = self._update(1 - done * (1 - self._preset.last_share))
                due = self.progress.updates % self._preset.updates_a_validation == 0
                if due or self.progress.steps >= most_steps:
                    self._validate(entropy)
                bar.set_postfix(best_against_lookahead=self.progress.best, refresh=False)
                bar.update(self.progress.steps - bar.n)
        torch.save(self._best.state_dict(), self._folder / "weights.pt")
        export(self._best, self._world.sizes, self._folder / "policy.onnx")
        return self._folder / "policy.onnx"

    def _begin(self) -> None:
        outcomes = self._world.search(["lookahead"] * len(self._validation), self._validation)
        self.progress.baseline = geometric_mean(outcome.cost for outcome in outcomes)
        self._average.load_state_dict(self._network.state_dict())
        self._validate(entropy=float("nan"))

    def _played(self, random: Random) -> list[list[Episode]]:
        """A group of episodes for each of some tasks."""
        preset = self._preset
        wanted = [
            [task] * preset.group
            + [replace(task, is_taught=True)] * (random.random() < preset.taught)
            for task in tasks.draw(self._examples, preset.environments // preset.group, random)
        ]
        played = iter(play(self._world, [*chain(*wanted)], following(self._network, sample=True)))
        groups = []
        for own in wanted:
            group = [*islice(played, preset.group)]
            least = min(episode.cost for episode in group)
            group += [
                e for e in islice(played, len(own) - preset.group) if e.cost < _LESSON * least
            ]
            groups += [group] if group[0].steps else []
        return groups

    def _update(self, pace: float) -> float:
        preset, random = self._preset, Random(f"update {self.progress.updates}")
        torch.manual_seed(self.progress.updates)
        groups: list[list[Episode]] = []
        while (steps := sum(len(e.steps) for e in chain(*groups))) < preset.steps_an_update:
            groups += self._played(random)
        self._optimizer.param_groups[0]["lr"] = pace * preset.learning_rate
        self.progress.updates += 1
        self.progress.steps += steps
        paced = replace(preset, entropy=pace * preset.entropy)
        entropy = ppo.update(self._network, self._optimizer, groups, paced)
        share = 1 / min(preset.averaged_updates, self.progress.updates)
        for mean, own in zip(self._average.parameters(), self._network.parameters(), strict=True):
            mean.detach().lerp_(own.detach(), share)
        return entropy

    def _validate(self, entropy: float) -> None:
        episodes = play(self._world, self._validation, following(self._average, sample=False))
        score = self.progress.baseline / geometric_mean(episode.cost for episode in episodes)
        progress = self.progress
        if score > progress.best:
            progress.best, self._best = score, deepcopy(self._average)
        progress.seconds += time.monotonic() - self._clock
        self._clock = time.monotonic()
        point = {"steps": progress.steps, "seconds": round(progress.seconds)}
        progress.curve.append(
            {**point, "validation": round(score, 4), "entropy": round(entropy, 3)}
        )
        self._save()
        self._draw_curves()

    def _save(self) -> None:
        state = {name: part.state_dict() for name, part in self._parts().items()}
        partial = self._checkpoint.with_suffix(".partial")
        torch.save({**state, "progress": asdict(self.progress), "for": self._purpose()}, partial)
        partial.replace(self._checkpoint)

    def _resume(self) -> Progress:
        state = torch.load(self._checkpoint)
        if state["for"] != self._purpose():
            raise ValueError(f"{self._folder} holds a run on other rules or another preset.")
        for name, part in self._parts().items():
            part.load_state_dict(state[name])
        return Progress(**state["progress"])

    def _parts(self) -> dict[str, torch.nn.Module | torch.optim.Optimizer]:
        networks = {"network": self._network, "average": self._average, "best": self._best}
        return {**networks, "optimizer": self._optimizer}

    def _purpose(self) -> list[object]:
        preset = self._preset
        return [self._world.sizes.fingerprint, preset.layers, preset.width, preset.cost]

    def _draw_curves(self) -> None:
        curve = self.progress.curve
        with (self._folder / "curves.csv").open("w", newline="") as file:
            writer = csv.DictWriter(file, list(curve[0]), lineterminator="\n")
            writer.writeheader()
            writer.writerows(curve)
        figure = Figure(figsize=(8, 3), layout="constrained")
        titles = {
            "validation": "The lookahead's cost over the policy's",
            "entropy": "Entropy (nats)",
        }
        for place, (column, title) in enumerate(titles.items(), start=1):
            axes = figure.add_subplot(1, 2, place, title=title, xlabel="PPO steps (thousands)")
            axes.plot(
                [point["steps"] / 1000 for point in curve], [point[column] for point in curve]
            )
        figure.savefig(self._folder / "curves.png")
