"""The Transformer, with a rule head, a location head conditioned on the rule, and a critic."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor, nn

from .environment import Observation, Sizes
from .presets import Preset

MASKED = -1e4
_MOST_TOKENS = 64


class Batch(NamedTuple):
    """The network's inputs, under their names in the ONNX model. Token 0 pads."""

    tokens: Tensor
    segments: Tensor
    features: Tensor
    context: Tensor
    legal: Tensor

    @staticmethod
    def of(seen: Sequence[Observation]) -> "Batch":
        length = max(len(one.tokens) for one in seen)
        tokens, segments = np.zeros((2, len(seen), length), np.int64)
        features = np.zeros((len(seen), length, seen[0].features.shape[1]), np.float32)
        for row, one in enumerate(seen):
            end = len(one.tokens)
            tokens[row, :end], segments[row, :end] = one.tokens, one.segments
            features[row, :end] = one.features
        context = np.stack([one.context for one in seen])
        legal = np.stack([one.legal for one in seen])
        return Batch(*map(torch.from_numpy, (tokens, segments, features, context, legal)))


class Network(nn.Module):
    def __init__(self, sizes: Sizes, preset: Preset) -> None:
        super().__init__()
        width = preset.width
        self.locations = sizes.locations
        self.token = nn.Embedding(sizes.vocabulary, width)
        self.segment = nn.Embedding(sizes.locations + 1, width)
        self.position = nn.Embedding(_MOST_TOKENS, width)
        for embedding in (self.token, self.segment, self.position):
            nn.init.normal_(embedding.weight, std=0.15)
        self.features = nn.Linear(sizes.features, width)
        self.context = _head(sizes.context, width, width)
        self.legal = nn.Linear(sizes.rules, width, bias=False)
        self.layers = nn.ModuleList(_Layer(width, preset.heads) for _ in range(preset.layers))
        self.norm = nn.LayerNorm(width)
        self.rule_head = _head(width, 2 * width, sizes.rules + 1)
        self.location_head = _head(width, 2 * width, sizes.rules)
        self.critic = _head(width, 2 * width, 1)

    def inherit(self, weights: dict[str, Tensor]) -> None:
        """Rules may have been appended since. Each starts like the first, so it gets tried."""
        known, rules = weights["legal.weight"].shape[1], self.legal.in_features
        order = [*range(known), *[0] * (rules - known)]
        grown = {"legal.weight": nn.functional.pad(weights["legal.weight"], (0, rules - known))}
        for part in ("weight", "bias"):
            grown[f"location_head.2.{part}"] = weights[f"location_head.2.{part}"][order]
            grown[f"rule_head.2.{part}"] = weights[f"rule_head.2.{part}"][[*order, known]]
        own, inherited = self.state_dict(), weights | grown
        if {k: v.shape for k, v in own.items()} != {k: v.shape for k, v in inherited.items()}:
            raise ValueError("Those weights are for other tokens, more rules or another preset.")
        self.load_state_dict(inherited)

    def forward(
        self, tokens: Tensor, segments: Tensor, features: Tensor, context: Tensor, legal: Tensor
    ) -> tuple[Tensor, Tensor]:
        """Returns the log-probability of each move, END last, and the state's value."""
        x = self.token(tokens) + self.segment(segments) + self.features(features)
        x = x + self.position(torch.arange(tokens.shape[1])) + self.context(context)[:, None]
        # Each token also learns which rules apply at its location.
        owner = segments[..., None] == torch.arange(1, self.locations + 1)
        x = x + owner.float() @ self.legal(legal)
        padding = (tokens == 0).float()[:, None, None, :] * MASKED
        for layer in self.layers:
            # The heads read only CLS and the locations.
            x = layer(x, padding, self.locations + 1 if layer is self.layers[-1] else None)
        x = self.norm(x)
        whole, places = x[:, 0], x[:, 1:]

        fit = self.location_head(places) + (1 - legal) * MASKED
        # A rule is as good as its best places, which also masks one that has none.
        best_fit = nn.functional.pad(fit.logsumexp(dim=1), (0, 1))
        rules = (self.rule_head(whole) + best_fit).log_softmax(dim=1)
        moves = rules[:, None, :-1] + fit.log_softmax(dim=1)
        return torch.cat([moves.flatten(1), rules[:, -1:]], dim=1), self.critic(whole)[:, 0]


class _Layer(nn.Module):
    def __init__(self, width: int, heads: int) -> None:
        super().__init__()
        self.heads = heads
        self.project = nn.Sequential(nn.LayerNorm(width), nn.Linear(width, 3 * width))
        self.combine = nn.Linear(width, width)
        self.feed_forward = nn.Sequential(nn.LayerNorm(width), _head(width, 2 * width, width))

    def forward(self, x: Tensor, padding: Tensor, kept: int | None) -> Tensor:
        query, key, value = self.project(x).unflatten(2, (3, self.heads, -1)).permute(2, 0, 3, 1, 4)
        attended = nn.functional.scaled_dot_product_attention(
            query[:, :, :kept], key, value, padding
        )
        x = x[:, :kept] + self.combine(attended.transpose(1, 2).flatten(2))
        result: Tensor = x + self.feed_forward(x)
        return result


def _head(inputs: int, hidden: int, outputs: int) -> nn.Module:
    return nn.Sequential(nn.Linear(inputs, hidden), nn.ReLU(), nn.Linear(hidden, outputs))


def minibatches(seen: Sequence[Observation], size: int) -> list[list[int]]:
    """Shuffled indices. Like lengths go together within a few batches, which spares padding."""
    order: list[int] = torch.randperm(len(seen)).tolist()
    batches: list[list[int]] = []
    for start in range(0, len(order), 3 * size):
        pool = sorted(order[start : start + 3 * size], key=lambda i: len(seen[i].tokens))
        batches += [pool[first : first + size] for first in range(0, len(pool), size)]
    return [batches[i] for i in torch.randperm(len(batches)).tolist()]
