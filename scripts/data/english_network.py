"""The English teacher's network: RoBERTa's first layers, with outputs for tags and for links."""

import torch
from torch import Tensor, nn
from transformers import AutoModel

ENCODER, LAYERS = "FacebookAI/roberta-base", 8
PAIR, DROPOUT, FARTHEST = 256, 0.1, 16


class Network(nn.Module):  # type: ignore[misc, unused-ignore]
    def __init__(self, tag_counts: list[int], labels: int) -> None:
        super().__init__()
        # Dropout inside the encoder would take a third of the time on a processor.
        self.encoder = AutoModel.from_pretrained(
            ENCODER,
            num_hidden_layers=LAYERS,
            add_pooling_layer=False,
            hidden_dropout_prob=0.0,
            attention_probs_dropout_prob=0.0,
        )
        self.encoder.embeddings.requires_grad_(False)
        width = self.encoder.config.hidden_size
        self.tag_counts = tag_counts
        self.tags = nn.Linear(width, sum(tag_counts))
        self.roles = nn.Linear(width, 4 * PAIR)
        self.pair = nn.Linear(PAIR, PAIR)
        self.distance = nn.Linear(PAIR, 2 * FARTHEST + 1)
        self.label = nn.Sequential(nn.Linear(3 * PAIR, PAIR), nn.GELU(), nn.Linear(PAIR, labels))

    def read(self, pieces: Tensor, is_piece: Tensor, pooling: Tensor) -> Tensor:
        """Each word's state, which is the mean of its pieces'. Word 0 is the root."""
        states = self.encoder(input_ids=pieces, attention_mask=is_piece).last_hidden_state
        return nn.functional.dropout(pooling.to(states.dtype) @ states, DROPOUT, self.training)

    def tag_scores(self, words: Tensor) -> list[Tensor]:
        return list(self.tags(words).float().split(self.tag_counts, -1))

    def roles_of(self, words: Tensor) -> Tensor:
        return nn.functional.gelu(self.roles(words))

    def links(self, roles: Tensor, is_word: Tensor) -> Tensor:
        """For each word, the score of each head."""
        dependents, heads, _, _ = roles.chunk(4, -1)
        places = torch.arange(roles.shape[1])
        distance = (places - places[:, None]).clamp(-FARTHEST, FARTHEST) + FARTHEST
        near = self.distance(dependents).gather(2, distance.expand(len(roles), -1, -1))
        scores = (self.pair(dependents) @ heads.mT).float() / 4 + near * (places > 0)
        return scores.masked_fill(~is_word[:, None] | (places == places[:, None]), -1e4)

    def labels(self, roles: Tensor, heads: Tensor) -> Tensor:
        _, _, own, as_head = roles.chunk(4, -1)
        head = as_head.gather(1, heads.clamp(min=0)[..., None].expand_as(as_head))
        return self.label(torch.cat([own, head, own * head], -1)).float()
