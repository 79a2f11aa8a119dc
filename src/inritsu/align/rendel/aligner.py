"""Rendel's HMMs as an `Aligner`."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Self
from weakref import WeakKeyDictionary

from inritsu.align.aligner import Aligner, Alignment, Clip, TrustedTimes
from inritsu.align.check import TranscriptCheck
from inritsu.align.config import AlignConfig, RefineConfig
from inritsu.align.events import silenced, with_tags
from inritsu.align.graph import build_graph
from inritsu.align.phones import PhoneSet
from inritsu.align.rendel.adaptation import AlignmentExample, adapt
from inritsu.align.rendel.fit_measures import fit_measures
from inritsu.align.rendel.model import GmmHmm
from inritsu.align.rendel.refine.evidence import BoundaryEvidence
from inritsu.align.rendel.refine.refiner import Refiner, load_refiner, refined_edges, save_refiner, train_refiner
from inritsu.align.rendel.speaker import Speaker
from inritsu.arrays import Floats
from inritsu.errors import InputError
from inritsu.signal.cepstra import CepstrumConfig
from inritsu.text.tags import find_tags
from inritsu.utterance import Phone, Transcript, Utterance


@dataclass(frozen=True)
class RendelAligner(Aligner):
    """Rendel's aligner, which must be adapted before it aligns, if only to normalise the speaker's cepstra."""

    model: GmmHmm
    config: AlignConfig
    checker: Aligner | None = None
    speaker: Speaker | None = None
    refiner: Refiner | None = None
    _examples: WeakKeyDictionary[Clip, AlignmentExample] = field(default_factory=WeakKeyDictionary)

    @staticmethod
    def load(path: Path, config: AlignConfig, cepstra: CepstrumConfig, checker: Aligner | None) -> "RendelAligner":
        model = GmmHmm.load(path)
        if model.cepstra != cepstra:
            raise InputError(
                f"{path} was trained on other features; copy its recipe's conf/mfcc.conf, and run from stage 2"
            )
        return RendelAligner(model, config, checker)

    @property
    def name(self) -> str:
        return "rendel"

    @property
    def phones(self) -> PhoneSet:
        return self.model.tying.phones

    def prepare(self, clip: Clip) -> None:
        self._example(clip)

    def adapt(self, clips: Sequence[Clip], cmvn: Floats) -> Self:
        speaker, examples = Speaker(cmvn), [self._example(clip) for clip in clips]
        return replace(self, speaker=adapt(self.model, speaker, examples, self.config, not self.model.is_of(speaker)))

    def align(self, clip: Clip) -> Alignment:
        """Align a clip. The HMMs cannot recognise insertions between words, so the checker, if any, finds those."""
        text, check = clip.transcript.text, self.check(clip)
        if self.checker and check and (check.has_insertions or find_tags(text, clip.transcript.words)):
            heard = self.checker.align(clip).utterance
            pauses = tuple(sorted(heard.word_of[mora] for mora in heard.pauses if mora))
            cepstra = silenced(clip.cepstra, heard)
            alignment = self._align(
                replace(clip, transcript=Transcript(heard.words, (), pauses), read_cepstra=lambda: cepstra)
            )
            return alignment._replace(utterance=alignment.utterance.with_events(heard.events))
        alignment = self._align(clip)
        if find_tags(text, clip.transcript.words):  # only then are the samples read
            return alignment._replace(utterance=with_tags(alignment.utterance, text, clip.samples))
        return alignment

    def _align(self, clip: Clip) -> Alignment:
        assert self.speaker
        _, cepstra, graph, reference = self._example(clip)
        model, features = self.model.adapted(self.speaker), self.model.features(cepstra, self.speaker)
        path = model.best_path(features, graph, self.config.acoustic_scale, reference)
        states = graph.states(path)
        return Alignment(states, graph.utterance(path, clip.duration), fit_measures(model, features, states))

    def check(self, clip: Clip) -> TranscriptCheck | None:
        return self.checker.check(clip) if self.checker else None

    def encoded(self, clip: Clip, encoder: tuple[str, tuple[int, ...]]) -> Floats | None:
        return self.checker.encoded(clip, encoder) if self.checker else None

    def refine(self, utterance: Utterance, clip: Clip, config: RefineConfig) -> Utterance:
        evidence = self._evidence(clip, utterance.timed_phones())
        return utterance.retimed(refined_edges(evidence, self.refiner, config, self.config))

    def train_refiner(self, trusted: Iterable[TrustedTimes], config: RefineConfig, path: Path) -> None:
        examples = (self.with_adaptation(one.adaptation)._evidence(one.clip, one.phones) for one in trusted)
        if refiner := train_refiner([evidence for evidence in examples if len(evidence.times)], config):
            save_refiner(path, refiner)

    def with_refiner(self, path: Path) -> Self:
        return replace(self, refiner=load_refiner(path))

    def save(self, path: Path) -> None:
        self.model.save(path)

    def save_adaptation(self, path: Path) -> None:
        assert self.speaker
        self.speaker.save(path)

    def with_adaptation(self, path: Path) -> Self:
        return replace(self, speaker=Speaker.load(path))

    def _example(self, clip: Clip) -> AlignmentExample:
        if clip not in self._examples:
            graph = build_graph(clip.transcript, self.phones, self.config)
            self._examples[clip] = AlignmentExample("", clip.cepstra, graph, clip.reference(len(clip.cepstra)))
        return self._examples[clip]

    def _evidence(self, clip: Clip, phones: list[Phone]) -> BoundaryEvidence:
        assert self.speaker
        return BoundaryEvidence(self.model, self.speaker, clip.samples, clip.cepstra, phones)
