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
    # So that a shorter way to the same circuit is preferred, which compiles sooner.
    step_cost: float = 0.002
    # The share of tasks that the teacher tries too. The policy learns from it where it does better.
    taught: float = 0.35
    environments: int = 400
    # Episodes on one task, whose returns are each other's baseline.
    group: int = 8
    steps_an_update: int = 2500
    epochs: int = 1
    batch: int = 256
    # This and the entropy bonus fall in a straight line, to `last_share` of themselves.
    learning_rate: float = 5e-4
    last_share: float = 0.1
    discount: float = 1.0
    gae_lambda: float = 0.95
    clip: float = 0.2
    entropy: float = 0.03
    updates_a_validation: int = 40
    validation_tasks: int = 400
    # The policy is a moving average over so many updates, which evens out their noise.
    averaged_updates: int = 16


PRESETS = {
    "shipped": Preset(),
    "paper": Preset(
        layers=4,
        width=256,
        heads=8,
        cost="paper",
        taught=0.0,
        environments=8,
        group=1,
        steps_an_update=2048,
        epochs=20,
        learning_rate=1e-4,
        last_share=1.0,
        discount=0.99,
        entropy=0.0,
        averaged_updates=1,
    ),
}
