"""Training the aligner, in the steps of Rendel et al.: an initial model, the full-target-data model, then MMI."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from inritsu.align.config import MIN_SECONDS, AlignConfig
from inritsu.align.graph import build_graph
from inritsu.align.phones import PhoneSet
from inritsu.align.rendel.adaptation import AlignmentExample, adapt, align_example, wanted, with_fmllr, with_warp
from inritsu.align.rendel.fit_measures import phone_lengths
from inritsu.align.rendel.flat_start import flat_start, with_found_classes
from inritsu.align.rendel.model import ANY, GmmHmm, Tying
from inritsu.align.rendel.speaker import Speaker
from inritsu.arrays import Floats, Ints
from inritsu.errors import InputError
from inritsu.hmm.adaptation import mmi_update
from inritsu.hmm.mixture import Mixtures
from inritsu.hmm.stats import gaussian_likelihood, mean_and_variance, sum_by, with_moments
from inritsu.hmm.topology import POSITIONS
from inritsu.hmm.transforms import lda
from inritsu.hmm.tree import grow_tree
from inritsu.parallel import Map
from inritsu.signal.cepstra import CepstrumConfig, splice
from inritsu.utterance import FILLER, FRAME_SHIFT, Transcript

_MIN_TARGET_SECONDS = 120  # the least speech with which a new model beats adapting the given model
_MIN_SEGMENTED_SECONDS = 60  # the least segmented speech that trains the initial model by itself
_FLAT_SECONDS = 600  # the most speech for the flat start: monophones gain nothing from more
_SMOOTHING = 50.0  # the weight, in frames, of the average variance in each Gaussian's variance
_MIN_GAIN = 200.0  # nats, for a split of the tree
_MAX_LEAVES, _MAX_GAUSSIANS = 800, 4
_RIDGE = 0.01

_Aligned = list[tuple[AlignmentExample, Ints]]


class Trainer:
    """Trains the aligner on a sample of the corpus, and keeps the speakers' transforms as they develop."""

    def __init__(
        self,
        phones: PhoneSet,
        cepstra: CepstrumConfig,
        speakers: Mapping[str, Speaker],
        config: AlignConfig,
        map_: Map = map,
    ) -> None:
        self.phones, self.cepstra, self.speakers, self.config, self.map = phones, cepstra, dict(speakers), config, map_
        self.examples: list[AlignmentExample] = []
        self._plain: list[AlignmentExample] = []  # the examples with one reading each, for the flat start

    def add(self, speaker: str, cepstra: Floats, transcript: Transcript, reference: Ints | None = None) -> None:
        example = AlignmentExample(speaker, cepstra, build_graph(transcript, self.phones, self.config), reference)
        self.examples.append(example)
        if _seconds(self._plain) < _FLAT_SECONDS or reference is not None:
            plain = example.graph if transcript.verbatim else build_graph(transcript, self.phones, self.config, False)
            self._plain.append(example._replace(graph=plain))

    def steps(self, given: GmmHmm | None = None) -> Iterator[tuple[str, GmmHmm]]:
        """Yield each step's name and model, starting from a `given` model, from segmented speech or from nothing."""
        segmented = [example for example in self.examples if example.reference is not None]
        if given:
            model, learned_from = given, []
        elif _seconds(self.examples) < MIN_SECONDS:
            raise InputError(
                f"{_seconds(self.examples):.0f} s of speech is too little to train an aligner, which takes"
                f" {MIN_SECONDS} s and prefers minutes. Add recordings, or reuse the aligner of a larger recipe in the"
                " same language: ./run.sh --aligner OTHER_RECIPE/exp/aligner"
            )
        else:
            alone = _seconds(segmented) >= _MIN_SEGMENTED_SECONDS
            learned_from = segmented if alone else self.examples
            plain = [example for example in self._plain if example.reference is not None or not alone]
            model = flat_start(plain, self.speakers, self.phones, self.cepstra, self.config.flat_iterations, self.map)
            model = self._train(with_found_classes(model), learned_from, self.config.iterations)
        yield "initial", model
        if given and _seconds(self.examples) < _MIN_TARGET_SECONDS:
            return
        if self.config.full_target_data and len(learned_from) < len(self.examples):
            self._adapt(
                model, {example.speaker for example in self.examples} - {example.speaker for example in learned_from}
            )
            model = self._train(model, self.examples, 1)
            yield "full target data", model
        if segmented and self.config.mmi_iterations:
            yield "MMI", self._mmi(model, segmented)

    def _adapt(self, model: GmmHmm, names: set[str]) -> None:
        def one(name: str) -> Speaker:
            examples = [example for example in self.examples if example.speaker == name]
            return adapt(model, self.speakers[name], examples, self.config, varied=True)

        self.speakers.update(zip(sorted(names), self.map(one, sorted(names)), strict=True))

    def _align(self, model: GmmHmm, examples: Sequence[AlignmentExample]) -> _Aligned:
        def one(example: AlignmentExample) -> Ints | None:
            return align_example(model, self.speakers[example.speaker], example, self.config.acoustic_scale)

        aligned = [
            (example, states)
            for example, states in zip(examples, self.map(one, examples), strict=True)
            if states is not None
        ]
        if not aligned:
            raise InputError("no transcript fits its recording; check that each has its recording's id")
        return aligned

    def _train(self, model: GmmHmm, examples: Sequence[AlignmentExample], iterations: int) -> GmmHmm:
        """Train the model. With several speakers, the mixtures model what is left after each speaker's transforms."""
        varied = len({example.speaker for example in examples}) > 1
        for iteration in range(iterations):
            aligned = self._align(model, examples)
            self.speakers = {name: speaker.unadapted() for name, speaker in self.speakers.items()}
            if wanted(self.config.vtln, varied) and iteration == 0 and iterations > 1:
                self._estimate_speakers(with_warp, model, aligned)
            model = self._estimate(model, aligned)
        if wanted(self.config.fmllr, varied):
            self._estimate_speakers(with_fmllr, model, aligned)
            frames, classes = self._frames(model, aligned)
            model = replace(
                model, mixtures=model.mixtures.updated(model.mixtures.accumulate(frames, classes), _SMOOTHING)
            )
        return replace(model, voice=None if varied else self.speakers[examples[0].speaker].cepstral)

    def _estimate_speakers(
        self,
        estimate: Callable[[GmmHmm, Speaker, Sequence[tuple[Floats, Ints]]], Speaker],
        model: GmmHmm,
        aligned: _Aligned,
    ) -> None:
        def one(name: str) -> Speaker:
            return estimate(
                model, self.speakers[name], [(t.cepstra, states) for t, states in aligned if t.speaker == name]
            )

        names = sorted({example.speaker for example, _ in aligned})
        self.speakers.update(zip(names, self.map(one, names), strict=True))

    def _frames(self, model: GmmHmm, aligned: _Aligned) -> tuple[Floats, Ints]:
        """Return the features and classes of the frames, without the frames of fillers."""
        frames = np.concatenate(
            [model.features(example.cepstra, self.speakers[example.speaker]) for example, _ in aligned]
        )
        kinds, kind = self._kinds(aligned)
        classes = model.tying(kinds[:, :3], kinds[:, 3])[kind]
        return frames[classes != ANY], classes[classes != ANY]

    def _kinds(self, aligned: _Aligned) -> tuple[Ints, Ints]:
        """Return the distinct states in context, and the index of each frame's state among them."""
        states = np.concatenate([states for _, states in aligned])
        codes = np.ravel_multi_index(tuple(states.T), (*[len(self.phones.symbols)] * 3, POSITIONS))
        _, first, kind = np.unique(codes, return_index=True, return_inverse=True)
        return states[first], kind

    def _estimate(self, model: GmmHmm, aligned: _Aligned) -> GmmHmm:
        """Estimate a new tree, projection and mixtures from an alignment."""
        model = replace(model, tying=self._grow_tree(model, aligned), durations=self._durations(aligned))
        size = model.tying.tree.size
        if self.config.lda:
            width = self.cepstra.cepstra * (2 * self.config.splice + 1)
            sums, scatter = np.zeros((size, width + 1)), np.zeros((width + 1, width + 1))
            for example, states in aligned:
                classes = model.tying(states[:, :3], states[:, 3])
                spliced = splice(self.speakers[example.speaker].normalise(example.cepstra), self.config.splice)
                rows = np.column_stack([spliced, np.ones(len(spliced), spliced.dtype)])[classes != ANY]
                sums += sum_by(rows, classes[classes != ANY], size)
                scatter += rows.T @ rows
            projection = lda(sums[:, -1], sums[:, :-1], scatter[:-1, :-1], self.config.dimensions, _RIDGE)
            model = replace(model, projection=projection.astype(np.float32), reach=self.config.splice)
        frames, classes = self._frames(model, aligned)
        sizes = np.clip(np.bincount(classes, minlength=size) // self.config.gaussian_frames, 1, _MAX_GAUSSIANS)
        return replace(model, mixtures=Mixtures.fit(frames, classes, sizes, _SMOOTHING, iterations=2))

    def _grow_tree(self, model: GmmHmm, aligned: _Aligned) -> Tying:
        """Grow the tree. All speech shares a root for each position, so a rare phone borrows a similar one's states."""
        phones = model.tying.phones
        frames = np.concatenate(
            [model.features(example.cepstra, self.speakers[example.speaker]) for example, _ in aligned]
        )
        kinds, kind = self._kinds(aligned)
        stats = sum_by(with_moments(frames), kind, len(kinds)) * (kinds[:, 1:2] != phones.index[FILLER])
        roots = np.where(phones.is_silence[:, None], 0, POSITIONS) + np.arange(POSITIONS)
        tree = grow_tree(
            stats,
            phones.answers(kinds[:, :3] * (1 if self.config.triphones else [0, 1, 0])),
            partial(gaussian_likelihood, floor=0.1 * frames.var(axis=0) + 1e-6),
            self.config.leaf_frames,
            _MIN_GAIN,
            _MAX_LEAVES,
            roots=roots[kinds[:, 1], kinds[:, 3]],
            root_count=2 * POSITIONS,
        )
        return Tying(phones, roots, tree)

    def _durations(self, aligned: _Aligned) -> Floats:
        states = np.concatenate([states for _, states in aligned])
        starts, log_lengths = phone_lengths(states)
        moments = with_moments(log_lengths[:, None])
        stats = sum_by(moments, states[starts, 1], len(self.phones.symbols)) + 3 * moments.mean(axis=0)
        mean, variance = mean_and_variance(stats)
        return np.hstack([mean, np.sqrt(np.maximum(variance, 0.04))])

    def _mmi(self, model: GmmHmm, segmented: Sequence[AlignmentExample]) -> GmmHmm:
        """Train by MMI, with the model's own free alignment as the only competitor of the trusted segmentation."""
        prior, right = model.mixtures, self._align(model, segmented)
        frames, classes = self._frames(model, right)
        for _ in range(self.config.mmi_iterations):
            competing = self._align(model, [example._replace(reference=None) for example, _ in right])
            stats = (
                model.mixtures.accumulate(frames, classes),
                model.mixtures.accumulate(*self._frames(model, competing)),
            )
            model = replace(model, mixtures=mmi_update(model.mixtures, *stats, prior, self.config.i_smoothing))
        return model


def _seconds(examples: Sequence[AlignmentExample]) -> float:
    return sum(len(example.cepstra) for example in examples) * FRAME_SHIFT
