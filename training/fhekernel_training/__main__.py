"""The command line."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path

import torch

from . import evaluate, tasks
from .corpus import pipeline
from .environment import Environments
from .presets import PRESETS
from .run import Run


def _parser() -> argparse.ArgumentParser:
    shared = argparse.ArgumentParser(add_help=False)
    shared.add_argument("--draws", type=int, default=100, help="programs to draw from each family")
    shared.add_argument("--add", type=Path, nargs="*", default=[], help="files of more programs")
    shared.add_argument("--preset", choices=PRESETS, default="shipped")
    shared.add_argument("--cores", type=int, default=1, help="Java processes and PyTorch threads")
    parser = argparse.ArgumentParser(prog="python -m fhekernel_training")
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("corpus", parents=[shared], help="build the corpus and count it")
    train = commands.add_parser("train", parents=[shared], help="train, or resume, and export")
    train.add_argument("folder", type=Path)
    train.add_argument("--steps", type=int, default=2_000_000, help="the steps of PPO")
    train.add_argument("--start-from", type=Path, help="the weights.pt of an earlier run")
    train.add_argument("--no-teacher", action="store_true")
    train.add_argument("--step-reward-only", action="store_true")
    train.add_argument("--random-corpus", action="store_true", help="train on random trees")
    test = commands.add_parser("evaluate", parents=[shared], help="compare on the test families")
    test.add_argument("model", type=Path)
    test.add_argument("--tasks", type=int, default=300)
    test.add_argument("--split", choices=pipeline.SPLITS, default="test")
    return parser


def _train(arguments: argparse.Namespace, corpus: pipeline.Corpus, world: Environments) -> None:
    preset = replace(PRESETS[arguments.preset], terminal_reward=not arguments.step_reward_only)
    if arguments.no_teacher:
        preset = replace(preset, taught=0.0)
    if arguments.random_corpus:
        trees = pipeline.random_trees(len(corpus.splits["train"]))
        corpus.splits["train"] = pipeline.build([trees]).splits["train"]
    arguments.folder.mkdir(parents=True, exist_ok=True)
    run = Run(arguments.folder, preset, corpus, world)
    if arguments.start_from:
        run.start_from(arguments.start_from)
    print("Wrote", run.train(arguments.steps))


def main(words: list[str]) -> None:
    arguments = _parser().parse_args(words)
    if min(arguments.draws, arguments.cores) < 1:
        raise ValueError("--draws and --cores must be at least 1.")
    added = [list(pipeline.from_file(path)) for path in arguments.add]
    corpus = pipeline.build([pipeline.model_written(arguments.draws), *added])
    pipeline.add_java(corpus, arguments.draws)
    print(corpus, flush=True)
    if arguments.command == "corpus":
        return
    torch.set_num_threads(arguments.cores)
    with Environments(PRESETS[arguments.preset].cost, arguments.cores) as world:
        if arguments.command == "train":
            _train(arguments, corpus, world)
        else:
            held_out = tasks.held_out(corpus.splits[arguments.split], arguments.tasks)
            print(evaluate.compare(arguments.model, held_out, world))


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except (OSError, ValueError) as fault:
        sys.exit(str(fault))
