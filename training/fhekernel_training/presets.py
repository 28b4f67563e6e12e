"""The settings of a training run."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Preset:
    layers: int = 2
    width: int = 64
    heads: int = 4
    # "priced" follows the calibration; "paper" is the paper's cost function, and its rewards.
    cost: str = "priced"
    terminal_reward: bool = True
    # The searches to imitate before PPO starts, and the circuits that each may price.
    demonstrations: int = 10_000
    demonstration_evaluations: int = 250
    imitation_epochs: int = 7
    environments: int = 192
    # Episodes on one task, whose returns are each other's baseline.
    group: int = 6
    steps_an_update: int = 3000
    epochs: int = 2
    batch: int = 256
    learning_rate: float = 4e-4
    discount: float = 1.0
    gae_lambda: float = 0.95
    clip: float = 0.2
    entropy: float = 0.015
    updates_a_validation: int = 8
    validation_tasks: int = 400
    # The learning rate halves after so many validations without gain. The third time, it ends.
    patience: int = 2
    # The policy is a moving average over so many updates, which evens out their noise.
    averaged_updates: int = 16


PRESETS = {
    "shipped": Preset(),
    "paper": Preset(
        layers=4,
        width=256,
        heads=8,
        cost="paper",
        demonstrations=0,
        environments=8,
        group=1,
        steps_an_update=2048,
        epochs=20,
        learning_rate=1e-4,
        discount=0.99,
        entropy=0.0,
        averaged_updates=1,
    ),
}
