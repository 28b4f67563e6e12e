"""The installer takes its packages from requirements.txt alone, so that must fit pyproject.toml."""

import re
import tomllib
from pathlib import Path

FOLDER = Path(__file__).parents[1]


def test_every_declared_version_is_pinned_by_hash() -> None:
    declared = tomllib.loads((FOLDER / "pyproject.toml").read_text())
    needed = {
        *declared["build-system"]["requires"],
        *declared["project"]["dependencies"],
        *declared["project"]["optional-dependencies"]["dev"],
    }
    pinned = re.findall(
        r"^(\S+==\S+).*\\\n +--hash=sha256:", (FOLDER / "requirements.txt").read_text(), re.M
    )
    assert needed <= set(pinned)
