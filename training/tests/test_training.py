from dataclasses import replace
from itertools import chain
from math import log
from types import SimpleNamespace

import pytest
import torch

from fhekernel_training import ppo, tasks
from fhekernel_training.corpus import pipeline
from fhekernel_training.environment import Environments, Task
from fhekernel_training.episodes import Episode, Step, following, play
from fhekernel_training.export import export
from fhekernel_training.network import Batch, Network
from fhekernel_training.presets import PRESETS, Preset
from fhekernel_training.run import Run

BRIEF = {"validation_tasks": 6, "steps_an_update": 40, "updates_a_validation": 1, "epochs": 1}
FREE_STEPS = Preset(step_cost=0)


@pytest.fixture(scope="module")
def corpus():
    return pipeline.build([pipeline.model_written(1), pipeline.random_trees(10)])


def test_pytorch_and_onnx_runtime_agree(corpus, tmp_path):
    with Environments("priced", 1) as world:
        network = Network(world.sizes, Preset())
        torch.nn.init.normal_(network.judge.merit.weight)
        export(network, world.sizes, tmp_path / "model.onnx")
        for task in tasks.held_out(corpus.splits["test"], 8):
            scores, _ = network(*Batch.of(world.reset({0: task})))
            from_java = torch.from_numpy(world.scores(tmp_path / "model.onnx", task))
            assert from_java.exp().sum() == pytest.approx(1, abs=1e-4)
            assert torch.allclose(from_java.exp(), scores[0].exp(), atol=1e-5)


def test_a_run_resumes_from_its_checkpoint(corpus, tmp_path):
    preset = Preset(environments=16, **BRIEF)
    with Environments(preset.cost, 2) as world:
        first = Run(tmp_path, preset, corpus, world)
        assert first.train(most_steps=1).stat().st_size > 100_000
        second = Run(tmp_path, preset, corpus, world)
        assert second.progress.steps == first.progress.steps > 0
        with pytest.raises(ValueError, match="another preset"):
            Run(tmp_path, replace(preset, width=32), corpus, world)
    assert (tmp_path / "curves.csv").read_text().count("\n") == 3


def test_a_network_inherits_the_weights_of_one_with_fewer_rules():
    with Environments("priced", 1) as world:
        sizes = world.sizes
    earlier, later = (
        Network(replace(sizes, rules=sizes.rules - 1), Preset()),
        Network(sizes, Preset()),
    )
    later.inherit(earlier.state_dict())
    first, *_, new, end = later.rule_head[2].bias.tolist()
    assert (new, end) == (first, earlier.rule_head[2].bias[-1].item())
    assert torch.equal(later.token.weight, earlier.token.weight)
    with pytest.raises(ValueError, match="more rules"):
        earlier.inherit(later.state_dict())


def test_the_papers_preset_runs(corpus, tmp_path):
    preset = replace(PRESETS["paper"], **BRIEF)
    with Environments(preset.cost, 1) as world:
        run = Run(tmp_path, preset, corpus, world)
        run.train(most_steps=1)
    assert run.progress.updates == 1


def test_the_compiler_takes_every_java_family():
    corpus = pipeline.Corpus()
    pipeline.add_java(corpus, 8)
    by_length = sorted(chain(*corpus.splits.values()), key=lambda one: -len(one.text))
    shortest = {one.family: Task(0, one.text, one.family) for one in by_length}
    assert len(shortest) >= 120
    with Environments("priced", 2) as world:
        answers = world.reset(dict(enumerate(shortest.values())))
    assert [name for name, one in zip(shortest, answers, strict=True) if one == 1] == []


def test_the_teacher_shows_an_untrained_policy_how_to_fold_a_sum():
    products = " ".join(f"(* a{i} b{i} c{i})" for i in range(32))
    task = Task(1, f"(+ {products})", "sums")
    with Environments("priced", 1) as world:
        player = following(Network(world.sizes, Preset()), sample=False)
        (taught,) = play(world, [replace(task, is_taught=True)], player)
    assert [step.action for step in taught.steps] == [step.seen.advice for step in taught.steps]
    assert taught.cost < taught.steps[0].seen.estimate / 5


def episode(cost, *estimates):
    return Episode([Step(SimpleNamespace(estimate=e), action=int(cost)) for e in estimates], cost)


def test_rewards():
    assert episode(20, 100, 10).rewards(FREE_STEPS) == [log(10), log(0.5)]
    assert episode(20, 100, 10).rewards(replace(FREE_STEPS, terminal_reward=False)) == [log(10), 0]
    assert episode(100, 100).rewards(Preset(step_cost=0.5)) == [-0.5]
    assert episode(50, 100, 50).rewards(PRESETS["paper"]) == [0.5, 50]


def test_the_cheaper_episode_of_a_group_has_the_advantage():
    cheap, dear = ppo.group_advantages([episode(10, 100), episode(40, 100)], Preset())
    assert cheap == pytest.approx([log(2)])
    assert dear == pytest.approx([-log(2)])
