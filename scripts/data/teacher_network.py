"""The teacher's network: LSTMs over words and over bunsetsu, which score boundaries, links and labels."""

from dataclasses import dataclass

import torch
from torch import Tensor, nn

WORD, STATE, PAIR = 128, 128, 96
DROPOUT = 0.25
FARTHEST = 8


@dataclass
class Units:
    """Each bunsetsu as a dependent and as a head, for sentences that are padded to one length."""

    dependents: Tensor
    heads: Tensor
    counts: Tensor


class Network(nn.Module):  # type: ignore[misc, unused-ignore]
    def __init__(self, features: int, kinds: int, cases: int) -> None:
        super().__init__()
        self.features = nn.EmbeddingBag(features, WORD, mode="sum", padding_idx=0, sparse=True)
        nn.init.normal_(self.features.weight, std=0.1)
        self.over_words = nn.ModuleList(
            nn.LSTM(width, STATE, batch_first=True, bidirectional=True)
            for width in [WORD, 2 * STATE]
        )
        self.gap = nn.Sequential(nn.Linear(2 * STATE + WORD, PAIR), nn.GELU(), nn.Linear(PAIR, 1))
        self.pool = nn.Linear(6 * STATE + 2 * WORD, 2 * STATE)
        self.over_units = nn.LSTM(2 * STATE, STATE, batch_first=True, bidirectional=True)
        self.roles = nn.Linear(2 * STATE, 4 * PAIR)
        self.distance = nn.Embedding(FARTHEST + 1, PAIR)
        nn.init.zeros_(self.distance.weight)
        self.link = nn.Linear(PAIR, 1)
        self.label = nn.Sequential(
            nn.Linear(5 * PAIR, 2 * PAIR), nn.GELU(), nn.Linear(2 * PAIR, kinds + cases)
        )
        self.label_sizes = [kinds, cases]

    def thinned(self, states: Tensor) -> Tensor:
        """Dropout with one mask a sentence."""
        mask = torch.ones_like(states[:, :1])
        return states * nn.functional.dropout(mask, DROPOUT, self.training)

    def read(self, features: Tensor) -> Tensor:
        """Each word's state in its sentence, and then its own vector. Sentences are of one length."""
        words = self.features(features.flatten(0, 1)).unflatten(0, features.shape[:2])
        words = self.thinned(words)
        first = self.thinned(self.over_words[0](words)[0])
        second = self.thinned(self.over_words[1](first)[0])
        return torch.cat([first + second, words], -1)

    def starts(self, words: Tensor) -> Tensor:
        """The log-odds that each word starts a bunsetsu."""
        return self.gap(words).squeeze(-1)

    def units(self, words: Tensor, spans: Tensor) -> Units:
        """A span that pads is empty."""
        positions = torch.arange(words.shape[1])
        start, end = spans[..., :1], spans[..., 1:]
        inside = ((positions >= start) & (positions < end)) / (end - start).clamp(min=1)
        parts = [
            (positions == start).float() @ words[..., : 2 * STATE],
            (positions == end - 1).float() @ words,
            inside.float() @ words,
        ]
        pooled = self.pool(torch.cat(parts, -1)) * (end > start)
        states = self.thinned(pooled + self.over_units(pooled)[0])
        dependents, heads = self.roles(states).chunk(2, -1)
        return Units(dependents, heads, (end > start).sum((1, 2)))

    def links(self, units: Units) -> Tensor:
        """For each bunsetsu, the log-probability of each head. Only a later one can have any."""
        (added, multiplied), (head_added, head_multiplied) = (
            role.chunk(2, -1) for role in [units.dependents, units.heads]
        )
        positions = torch.arange(added.shape[1])
        distance = positions - positions[:, None]
        hidden = added[:, :, None] + head_added[:, None]
        hidden = hidden + self.distance(distance.clamp(0, FARTHEST))
        scores = self.link(hidden.relu()).squeeze(-1)
        scores = scores + (multiplied @ head_multiplied.mT) / PAIR**0.5
        is_open = (distance > 0) & (positions < units.counts[:, None, None])
        return scores.masked_fill(~is_open, -1e4).log_softmax(-1)

    def labels(self, units: Units, heads: Tensor) -> list[Tensor]:
        """The log-probabilities of each link's types, and of its cases."""
        own = units.heads.gather(1, heads.clamp(min=0)[..., None].expand_as(units.heads))
        product = units.dependents[..., PAIR:] * own[..., PAIR:]
        scores = self.label(torch.cat([units.dependents, own, product], -1))
        return [part.log_softmax(-1) for part in scores.split(self.label_sizes, -1)]
