"""Training the head on a bank of examples, for every inventory of outputs at once."""

import time
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, pairwise

import numpy as np
import torch
from numpy.random import Generator
from torch import Tensor
from torch.nn import functional

from inritsu.align.neural.features import SUBSAMPLING
from inritsu.align.neural.states import QUIET
from inritsu.arrays import Floats, Ints
from inritsu.hmm.graph import compile_graph
from inritsu.hmm.search import viterbi
from inritsu.hmm.topology import left_to_right
from inritsu_lab.training.phones.bank import Shelf
from inritsu_lab.training.phones.head import Head
from inritsu_lab.training.phones.train import Optimiser, cross_entropy

_PART, _PARTS = 2400, 3  # frames taken from one shelf at a time, and such parts in a step
_LANGUAGE_WEIGHT = 0.1
_REALIGN_AT = 0.3  # the share of the steps after which untrusted times are realigned
_REPORT = 200  # steps


class HeadTrainer:
    def __init__(self, shelves: Sequence[Shelf], outputs: Mapping[str, int], bfloat16: bool) -> None:
        self.shelves, self._bfloat16 = shelves, bfloat16
        self.languages = sorted({language for shelf in shelves for language in shelf.languages} - {""})
        edges = pairwise(accumulate(outputs.values(), initial=0))
        self._columns = {inventory: slice(*edge) for inventory, edge in zip(outputs, edges, strict=True)}
        sample = torch.cat([torch.tensor(shelf.encoded[:8]).flatten(0, 1) for shelf in shelves]).float()
        self.head = Head(outputs, len(self.languages), sample.mean(dim=0), sample.std(dim=0))

    def train(self, epochs: float, rng: Generator) -> None:
        parts = [part for _ in range(int(np.ceil(epochs))) for part in self._epoch(rng)]
        steps, losses = int(len(parts) * epochs / np.ceil(epochs)) // _PARTS, []
        optimiser = Optimiser(self.head, [*self.head.body.inner_layers(), self.head.project], steps)
        for step in range(1, steps + 1):
            for shelf, rows in parts[(step - 1) * _PARTS : step * _PARTS]:
                loss = self._loss(shelf, rows)
                (loss / _PARTS).backward()
                losses.append(loss.item())
            optimiser.step(step)
            if step % _REPORT == 0:
                loss_now = np.mean(losses[-_PARTS * _REPORT :])
                print(f"step {step} of {steps}: loss {loss_now:.3f}, {time.process_time():.0f} CPU s", flush=True)
            if step == round(_REALIGN_AT * steps):
                self._realign()

    def priors(self, inventory: str) -> Floats:
        size = self._columns[inventory].stop - self._columns[inventory].start
        own = (shelf.labels.ravel() for shelf in self.shelves if shelf.inventory == inventory)
        counts = 1 + np.sum([np.bincount(labels, minlength=size) for labels in own], axis=0)
        return counts / counts.sum()

    def _epoch(self, rng: Generator) -> Iterator[tuple[Shelf, Ints]]:
        parts = []
        for shelf in self.shelves:
            examples, frames, _ = shelf.labels.shape
            groups = np.array_split(rng.permutation(examples), max(min(examples * frames // _PART, examples), 1))
            parts += [(shelf, np.sort(rows)) for rows in groups]
        return (parts[i] for i in rng.permutation(len(parts)))

    def _run(self, shelf: Shelf, rows: Ints) -> tuple[Tensor, Tensor]:
        dtype = torch.bfloat16 if self._bfloat16 else torch.float32
        with torch.autocast("cpu", torch.bfloat16, enabled=self._bfloat16):
            inputs = (torch.from_numpy(array[rows]).to(dtype) for array in (shelf.features, shelf.encoded))
            logits, _, languages = self.head(*inputs)
        return logits[..., self._columns[shelf.inventory]].float(), languages.float()

    def _loss(self, shelf: Shelf, rows: Ints) -> Tensor:
        """Return the loss of the phone states, plus that of the language's logits averaged over the speech."""
        (logits, languages), labels = self._run(shelf, rows), torch.from_numpy(shelf.labels[rows]).long()
        spoken = (labels[:, ::2, :1] != QUIET).float()
        pooled = (languages * spoken).sum(dim=1) / (spoken.sum(dim=1) + 1)
        names = (shelf.languages[row] for row in rows)
        right = torch.tensor([self.languages.index(name) if name else -1 for name in names])
        of_language = functional.cross_entropy(pooled, right, ignore_index=-1, reduction="sum") / len(rows)
        return cross_entropy(logits, labels) + _LANGUAGE_WEIGHT * of_language

    def _realign(self) -> None:
        """Move untrusted times to where the head now hears the boundaries. The sequence of states is kept."""
        self.head.eval()
        for shelf in (shelf for shelf in self.shelves if not shelf.trusted):
            log_priors = np.log(self.priors(shelf.inventory))
            for row in range(len(shelf.labels)):
                with torch.no_grad():
                    scores = self._run(shelf, np.array([row]))[0][0].log_softmax(dim=-1).numpy() - 0.7 * log_priors
                shelf.labels[row] = realigned(shelf.labels[row].ravel(), scores).reshape(-1, SUBSAMPLING)
        self.head.train()


def realigned(labels: Ints, scores: Floats) -> Ints:
    """Return the best path through the same outputs in the same order. `labels` is by 5 ms, and `scores` by 10 ms."""
    outputs = labels[np.flatnonzero(np.diff(labels, prepend=-1))].astype(np.int64)
    links = [(i, i + 1, 0.0) for i in range(len(outputs) - 1)]
    chain = compile_graph([left_to_right(1)] * len(outputs), links, [0], [len(outputs) - 1])
    found = viterbi(chain, np.repeat(scores, SUBSAMPLING, axis=0).astype(np.float32), outputs)
    return outputs[found[0]] if found else labels
