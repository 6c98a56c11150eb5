"""What the English teacher learns: two BiLSTM layers, with outputs for tags and for links."""

import torch
from english_encoder import STATE
from torch import Tensor, nn

WIDTH, PAIR, DROPOUT, FARTHEST = 384, 192, 0.2, 16


def dropout(values: Tensor, is_learning: bool) -> Tensor:
    """All the words of a sentence lose the same numbers, which is far quicker to draw."""
    return values * nn.functional.dropout(torch.ones_like(values[:, :1]), DROPOUT, is_learning)


class Network(nn.Module):
    def __init__(self, tag_counts: list[int], labels: int) -> None:
        super().__init__()
        # RoBERTa's numbers differ widely in size.
        self.register_buffer("mean", torch.zeros(STATE))
        self.register_buffer("spread", torch.ones(STATE))
        self.narrow = nn.Linear(STATE, WIDTH)
        self.layers = nn.ModuleList(
            nn.LSTM(WIDTH, WIDTH // 2, batch_first=True, bidirectional=True) for _ in range(2)
        )
        self.tag_counts = tag_counts
        self.tags = nn.Linear(WIDTH, sum(tag_counts))
        self.roles = nn.Linear(WIDTH, 4 * PAIR)
        self.pair = nn.Linear(PAIR, PAIR)
        self.distance = nn.Linear(PAIR, 2 * FARTHEST + 1)
        self.label = nn.Sequential(nn.Linear(3 * PAIR, PAIR), nn.GELU(), nn.Linear(PAIR, labels))

    def read(self, states: Tensor) -> Tensor:
        words = self.narrow(dropout((states - self.mean) / self.spread, self.training))
        words = nn.functional.gelu(nn.functional.layer_norm(words, [WIDTH]))
        for layer in self.layers:
            words = words + 2 * layer(dropout(words, self.training))[0]
        return dropout(words, self.training)

    def tag_scores(self, words: Tensor) -> list[Tensor]:
        return list(self.tags(words).split(self.tag_counts, -1))

    def roles_of(self, words: Tensor) -> Tensor:
        return nn.functional.gelu(self.roles(words))

    def links(self, roles: Tensor) -> Tensor:
        """For each word, the score of each head."""
        dependents, heads, _, _ = roles.chunk(4, -1)
        places = torch.arange(roles.shape[1])
        distance = (places - places[:, None]).clamp(-FARTHEST, FARTHEST) + FARTHEST
        near = self.distance(dependents).gather(2, distance.expand(len(roles), -1, -1))
        scores = (self.pair(dependents) @ heads.mT) / 4 + near * (places > 0)
        return scores.masked_fill(places == places[:, None], -1e4)

    def labels(self, roles: Tensor, heads: Tensor) -> Tensor:
        _, _, own, as_head = roles.chunk(4, -1)
        head = as_head.gather(1, heads.clamp(min=0)[..., None].expand_as(as_head))
        return self.label(torch.cat([own, head, own * head], -1))
