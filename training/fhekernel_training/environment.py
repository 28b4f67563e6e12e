"""Talks to the processor's EnvironmentServer, where the rules, tokens and costs live."""

from __future__ import annotations

import json
import os
import subprocess
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import accumulate, pairwise
from pathlib import Path
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]

_SERVER = "dev.fhekernel.processor.training.EnvironmentServer"
_JARS = Path(__file__).parents[2] / "benchmarks-jmh" / "target" / "dependency"


@dataclass(frozen=True)
class Sizes:
    """What a network must fit. The fingerprint names the rules and the tokens."""

    fingerprint: str
    vocabulary: int
    features: int
    context: int
    effects: int
    locations: int
    rules: int

    @property
    def end(self) -> int:
        return self.locations * self.rules


@dataclass(frozen=True)
class Task:
    """A program, and the seed of its settings."""

    seed: int
    program: str
    family: str
    # Whether the teacher chooses the moves.
    is_taught: bool = False

    @property
    def home(self) -> int:
        """One process serves a program, so that it is captured once."""
        return crc32(self.program.encode())

    def __str__(self) -> str:
        return f"{self.seed}\t{self.program}"


@dataclass(frozen=True)
class Observation:
    advice: int | None
    estimate: float
    tokens: Floats
    segments: Floats
    moves: Floats
    context: Floats
    features: Floats
    effects: Floats


@dataclass(frozen=True)
class Outcome:
    """What a search found, and how many circuits it priced."""

    cost: float
    evaluations: int
    steps: int


class Environments:
    """Any number of environments, spread over Java processes."""

    def __init__(self, cost: str, processes: int) -> None:
        class_path = os.environ.get("FHEKERNEL_CLASS_PATH")
        if class_path is None and not _JARS.is_dir():
            raise FileNotFoundError(f"{_JARS} is missing. Run `mvn install -DskipTests` first.")
        command = [
            "java",
            "-XX:+UseSerialGC",
            "-Xmn1g",
            "-Xms3g",
            "-cp",
            class_path or f"{_JARS}/*",
        ]
        self._servers = [_Server([*command, _SERVER, cost]) for _ in range(processes)]
        self._writers = ThreadPoolExecutor(processes)
        self.sizes = self._servers[0].sizes

    def __enter__(self) -> Environments:
        return self

    def __exit__(self, *_: object) -> None:
        for server in self._servers:
            server.close()
        self._writers.shutdown()

    def reset(self, tasks: dict[int, Task]) -> list[Observation | float]:
        """Returns each one's observation, or its final cost if nothing is left to choose."""
        self._homes = {key: task.home for key, task in tasks.items()}
        return self._observe(
            [
                (task.home, f"{'teach' if task.is_taught else 'reset'}\t{key}\t{task}")
                for key, task in tasks.items()
            ]
        )

    def step(self, actions: dict[int, int]) -> list[Observation | float]:
        return self._observe(
            [(self._homes[key], f"step\t{key}\t{a}") for key, a in actions.items()]
        )

    def search(self, commands: Sequence[str], tasks: Sequence[Task]) -> list[Outcome]:
        """Runs the searches that `EnvironmentServer` names, with tabs before their arguments."""
        lines = [(t.home, f"{c}\t{t}") for c, t in zip(commands, tasks, strict=True)]
        return [Outcome(float(a[0]), int(a[1]), int(a[2])) for a in self._ask(lines)]

    def scores(self, model: Path, task: Task) -> Floats:
        """What ONNX Runtime makes of a task's first observation."""
        return self._ask([(0, f"scores\t{model}\t{task}")])[0]

    def _ask(self, commands: list[tuple[int, str]]) -> list[Floats]:
        homes = [self._servers[home % len(self._servers)] for home, _ in commands]
        for server in self._servers:
            lines = [
                line for (_, line), home in zip(commands, homes, strict=True) if home is server
            ]
            # From another thread, or both pipes could fill up.
            self._writers.submit(server.send, lines)
        return [server.receive() for server in homes]

    def _observe(self, commands: list[tuple[int, str]]) -> list[Observation | float]:
        return [self._decode(answer) for answer in self._ask(commands)]

    def _decode(self, answer: Floats) -> Observation | float:
        if len(answer) == 1:
            return float(answer[0])
        advice, estimate, length, count = answer[:4].tolist()
        tokens, moves = int(length), int(count)
        sizes = (tokens, tokens, moves, self.sizes.context, tokens * self.sizes.features)
        cuts = [*accumulate(sizes, initial=4), len(answer)]
        parts = [answer[start:end] for start, end in pairwise(cuts)]
        parts[-2:] = parts[-2].reshape(tokens, -1), parts[-1].reshape(moves, -1)
        return Observation(None if advice < 0 else int(advice), estimate, *parts)


class _Server:
    def __init__(self, command: list[str]) -> None:
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert self._process.stdin and self._process.stdout
        self._in, self._out = self._process.stdin, self._process.stdout
        greeting = self._out.readline()
        if not greeting:
            raise ChildProcessError("The Java environment did not start. Its error is above.")
        self.sizes = Sizes(**json.loads(greeting))

    def send(self, lines: list[str]) -> None:
        self._in.write("".join(f"{line}\n" for line in lines).encode())
        self._in.flush()

    def receive(self) -> Floats:
        count = int.from_bytes(self._out.read(4))
        if count == 0:
            raise ChildProcessError("The Java environment stopped. Its error is above.")
        return np.frombuffer(self._out.read(4 * count), dtype=">f4").astype(np.float32)

    def close(self) -> None:
        self._process.kill()
        self._process.communicate()
