"""RoBERTa's first layers in 8-bit integers, which describe each word for the English teacher."""

import itertools
from collections import defaultdict
from functools import cache

import torch
from torch import Tensor, nn
from torch.ao.quantization import per_channel_dynamic_qconfig, quantize_dynamic
from transformers import AutoModel, AutoTokenizer
from treebanks import FORM, STRAIGHT, Rows

NAME, LAYERS = "FacebookAI/roberta-base", (1, 3, 5, 7)
STATE = 768 * len(LAYERS)
PIECES_IN_A_BATCH, MOST_PIECES, PIECES_OF_A_WORD = 512, 256, 6

tokenizer = AutoTokenizer.from_pretrained(NAME)


@cache
def pieces_of(form: str) -> list[int]:
    space = "" if form in ("n't", ",", ".") or form.startswith("'") else " "
    return list(tokenizer.encode(space + form, add_special_tokens=False)[:PIECES_OF_A_WORD])


def pieces_in(words: Rows) -> list[list[int]]:
    own = [pieces_of(word[FORM].translate(STRAIGHT)) for word in words]
    return [[tokenizer.bos_token_id], *own, [tokenizer.eos_token_id]]


class Levelled(nn.Module):
    """Moves the size of a few huge inputs into the weights, or rounding would lose the others."""

    def __init__(self, linear: nn.Linear, peaks: Tensor) -> None:
        super().__init__()
        self.linear, self.scale = linear, peaks.clamp(min=peaks.median()).rsqrt()
        linear.weight.data /= self.scale

    def forward(self, inputs: Tensor) -> Tensor:
        return self.linear(inputs * self.scale)


class Encoder:
    def __init__(self, sample: list[Rows]) -> None:
        """The sample shows how large each input gets."""
        torch.backends.quantized.engine = "onednn"
        self.model = AutoModel.from_pretrained(
            NAME, num_hidden_layers=LAYERS[-1], add_pooling_layer=False
        ).eval()
        names = {own: name for name, own in self.model.named_modules() if type(own) is nn.Linear}
        seen = defaultdict(list)

        def watch(linear: nn.Linear, inputs: tuple[Tensor]) -> None:
            seen[linear].append(inputs[0].abs().amax((0, 1)))

        hooks = [linear.register_forward_pre_hook(watch) for linear in names]
        self.states_of(sample)
        for hook, (linear, name) in zip(hooks, names.items(), strict=True):
            hook.remove()
            self.model.set_submodule(name, Levelled(linear, torch.stack(seen[linear]).amax(0)))
        self.model = quantize_dynamic(self.model, {nn.Linear: per_channel_dynamic_qconfig})

    def states_of(self, sentences: list[Rows]) -> list[tuple[Rows, Tensor]]:
        """A word's state is the mean of its pieces', and word 0 is the root.

        Leaves out a sentence that is too long.
        """
        by_width = defaultdict(list)
        for words in sentences:
            by_width[sum(map(len, pieces_in(words)))].append(words)
        states = []
        for width in (width for width in by_width if width <= MOST_PIECES):
            alike, count = by_width[width], PIECES_IN_A_BATCH // width
            for at in range(0, len(alike), count):
                states += self.read(alike[at : at + count])
        return states

    def read(self, batch: list[Rows]) -> list[tuple[Rows, Tensor]]:
        pieces = torch.tensor([list(itertools.chain(*pieces_in(words))) for words in batch])
        with torch.no_grad():
            layers = self.model(input_ids=pieces, output_hidden_states=True).hidden_states
        states = []
        for words, own in zip(batch, torch.cat([layers[at] for at in LAYERS], -1), strict=True):
            counts = torch.tensor(list(map(len, pieces_in(words))))
            states.append((words, torch.segment_reduce(own, "mean", lengths=counts)[:-1].half()))
        return states
