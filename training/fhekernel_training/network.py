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
    """The network's inputs, under their names in the ONNX model. Token 0 and move -1 pad."""

    tokens: Tensor
    segments: Tensor
    features: Tensor
    context: Tensor
    moves: Tensor
    effects: Tensor

    @staticmethod
    def of(seen: Sequence[Observation]) -> "Batch":
        length = max(len(one.tokens) for one in seen)
        tokens, segments = np.zeros((2, len(seen), length), np.int64)
        features = np.zeros((len(seen), length, seen[0].features.shape[1]), np.float32)
        count = max(len(one.moves) for one in seen)
        moves = np.full((len(seen), count), -1, np.int64)
        effects = np.zeros((len(seen), count, seen[0].effects.shape[1]), np.float32)
        for row, one in enumerate(seen):
            end = len(one.tokens)
            tokens[row, :end], segments[row, :end] = one.tokens, one.segments
            features[row, :end] = one.features
            moves[row, : len(one.moves)], effects[row, : len(one.moves)] = one.moves, one.effects
        context = np.stack([one.context for one in seen])
        return Batch(*map(torch.from_numpy, (tokens, segments, features, context, moves, effects)))


class Network(nn.Module):
    def __init__(self, sizes: Sizes, preset: Preset) -> None:
        super().__init__()
        width = preset.width
        self.locations, self.rules = sizes.locations, sizes.rules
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
        self.judge = _Judge(sizes, width)

    def inherit(self, weights: dict[str, Tensor]) -> None:
        """Rules and features may have been appended since, and parts added to the network."""
        known, rules = weights["legal.weight"].shape[1], self.rules
        own = self.state_dict()
        # A new rule starts like the first, so that it gets tried.
        order = [*range(known), *[0] * (rules - known)]
        grown: dict[str, Tensor] = {
            name: nn.functional.pad(weights[name], (0, own[name].shape[1] - weights[name].shape[1]))
            for name in ("legal.weight", "context.0.weight", "judge.effects.weight")
            if name in weights
        }
        if "judge.rule.weight" in weights:
            grown["judge.rule.weight"] = weights["judge.rule.weight"][order]
        for part in ("weight", "bias"):
            grown[f"location_head.2.{part}"] = weights[f"location_head.2.{part}"][order]
            grown[f"rule_head.2.{part}"] = weights[f"rule_head.2.{part}"][[*order, known]]
        inherited = own | weights | grown
        if {k: v.shape for k, v in own.items()} != {k: v.shape for k, v in inherited.items()}:
            raise ValueError("Those weights are for other tokens, more rules or another preset.")
        self.load_state_dict(inherited)

    def forward(
        self,
        tokens: Tensor,
        segments: Tensor,
        features: Tensor,
        context: Tensor,
        moves: Tensor,
        effects: Tensor,
    ) -> tuple[Tensor, Tensor]:
        """Returns the log-probability of each move, END last, and the state's value."""
        present, actions = (moves >= 0).float(), moves.clamp(min=0)

        def by_place(values: Tensor) -> Tensor:
            empty = torch.zeros(tokens.shape[0], self.locations * self.rules)
            return torch.unflatten(
                empty.scatter_add(1, actions, values * present), 1, (-1, self.rules)
            )

        legal = by_place(present)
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

        merits, summary = self.judge(whole, places, actions, present, effects)
        whole = whole + summary
        fit = self.location_head(places) + by_place(merits) + (1 - legal) * MASKED
        # A rule is as good as its best places, which also masks one that has none.
        best_fit = nn.functional.pad(fit.logsumexp(dim=1), (0, 1))
        rules = (self.rule_head(whole) + best_fit).log_softmax(dim=1)
        scores = rules[:, None, :-1] + fit.log_softmax(dim=1)
        return torch.cat([scores.flatten(1), rules[:, -1:]], dim=1), self.critic(whole)[:, 0]


class _Judge(nn.Module):
    """Rates each move by its effects, beside those of the other moves. It starts out silent."""

    def __init__(self, sizes: Sizes, width: int) -> None:
        super().__init__()
        self.rules = sizes.rules
        self.rule = nn.Embedding(sizes.rules, width)
        nn.init.normal_(self.rule.weight, std=0.3)
        self.effects = nn.Linear(sizes.effects, width)
        nn.init.normal_(self.effects.weight, std=0.4)
        self.whole, self.place, self.own, self.rivals = (nn.Linear(width, width) for _ in range(4))
        self.merit, self.summary = nn.Linear(width, 1), nn.Linear(width, width)
        for output in (self.merit, self.summary):
            nn.init.zeros_(output.weight)
            nn.init.zeros_(output.bias)

    def forward(
        self, whole: Tensor, places: Tensor, actions: Tensor, present: Tensor, effects: Tensor
    ) -> tuple[Tensor, Tensor]:
        owner = (actions // self.rules)[..., None] == torch.arange(places.shape[1])
        where = owner.float() @ (self.place(places) + self.whole(whole)[:, None])
        x = (self.effects(effects) + self.rule(actions % self.rules) + where).relu()
        best = (x * present[..., None]).amax(dim=1)
        x = (x + self.own(x) + self.rivals(best)[:, None]).relu()
        return self.merit(x)[..., 0], self.summary(best)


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
