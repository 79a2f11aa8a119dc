"""Aligning a data directory's utterances, speaker by speaker, with either kind of aligner."""

from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from inritsu.align.aligners import Aligner
from inritsu.align.config import AlignConfig
from inritsu.align.doubt import Misfit, misfit
from inritsu.align.model import AcousticModel
from inritsu.align.network import build_network
from inritsu.align.neural.adaptation import Adaptation
from inritsu.align.neural.hearing import Hearing
from inritsu.align.neural.model import PhoneNetwork, shipped
from inritsu.align.neural.search import BestPath
from inritsu.align.speaker import Speaker
from inritsu.align.takes import Take, adapt, needs_adapting
from inritsu.align.verdict import Verdict
from inritsu.arrays import Ints
from inritsu.errors import InputError
from inritsu.kaldi import step
from inritsu.recipe.alignment import Corpus, Segmented, speaker_path
from inritsu.recipe.decoded import samples_of
from inritsu.signal.audio import frame_count
from inritsu.utterance import Utterance

ADAPTATION_SECONDS = 120  # of each speaker: the same sample in every job, so that --nj changes nothing


class Alignment(NamedTuple):
    states: Ints  # a row for each frame, as from `Network.states`
    utterance: Utterance
    misfit: Misfit


class Aligning:
    """`verdicts` gathers one for each Japanese utterance, whether or not it could be aligned."""

    def __init__(self, corpus: Corpus, segmented: Segmented, model: Aligner, config: AlignConfig, ali: Path) -> None:
        self.corpus, self.segmented, self.model, self.config, self.ali = corpus, segmented, model, config, ali
        self.verdicts: dict[str, Verdict] = {}
        self._data, self._by_speaker = corpus.data, corpus.data.by_speaker(corpus.keys)
        self._take = lru_cache(maxsize=64)(self._load_take)
        self._speaker = lru_cache(maxsize=1)(self._adapt_mixtures)  # keys come speaker by speaker
        self._adaptation = lru_cache(maxsize=1)(self._adapt_network)
        self._sample: dict[str, tuple[Hearing, BestPath, Verdict | None]] = {}

    def __call__(self, key: str) -> Alignment:
        if isinstance(self.model, PhoneNetwork):
            return self._with_network(key, self.model)
        if self._data.language == "ja":
            self._judge(key, Hearing(shipped(), samples_of(self._data, key), self.config))
        return self._with_mixtures(key, self.model)

    def _sample_keys(self, speaker: str) -> list[str]:
        return step.sample(self.corpus.short(self._by_speaker[speaker]), ADAPTATION_SECONDS)

    def _judge(self, key: str, hearing: Hearing) -> BestPath | None:
        try:
            best, self.verdicts[key] = hearing.judge(self.corpus.transcripts[key])
        except InputError:  # aligning will give the reason
            best, self.verdicts[key] = None, hearing.unaligned_verdict()
        return best

    def _hear(self, key: str, model: PhoneNetwork) -> tuple[Hearing, BestPath, Verdict | None]:
        hearing, best = Hearing(model, samples_of(self._data, key), self.config), None
        if model is shipped() and self._data.language == "ja":
            best = self._judge(key, hearing)
        elif self._data.language == "ja":  # the fit is calibrated for the shipped network alone
            self._judge(key, Hearing(shipped(), hearing.samples, self.config))
        return hearing, best or hearing.align(self.corpus.transcripts[key]), self.verdicts.get(key)

    def _adapt_network(self, speaker: str, model: PhoneNetwork) -> Adaptation | None:
        if not self.config.adapt:
            return None
        self._sample = dict(step.each(self._sample_keys(speaker), lambda key: self._hear(key, model)))
        fitting = [
            (hearing, best) for hearing, best, verdict in self._sample.values() if not (verdict and verdict.suspect)
        ]
        adaptation = Adaptation.estimate([hearing.as_example(best) for hearing, best in fitting])
        if adaptation:
            adaptation.save(speaker_path(self.ali, speaker))
        else:
            speaker_path(self.ali, speaker).unlink(missing_ok=True)
        return adaptation

    def _with_network(self, key: str, model: PhoneNetwork) -> Alignment:
        adaptation = self._adaptation(self._data.speaker[key], model)
        hearing, best, _ = self._sample.get(key) or self._hear(key, model)
        fit = hearing.mismatch(best).as_misfit()
        best = hearing.realign(best, adaptation, self.segmented.frames(key, frame_count(hearing.samples)))
        return Alignment(best.states, best.network.utterance(best.path, self._data.duration[key]), fit)

    def _load_take(self, key: str, model: AcousticModel) -> Take:
        cepstra = self.corpus.cepstra(key)
        network = build_network(self.corpus.transcripts[key], model.tying.phones, self.config)
        return Take(self._data.speaker[key], cepstra, network, self.segmented.frames(key, len(cepstra)))

    def _adapt_mixtures(self, name: str, model: AcousticModel) -> Speaker:
        speaker = self.corpus.speaker(name)
        if needs_adapting(self.config, varied := not model.is_of(speaker)):
            sample = step.each(self._sample_keys(name), lambda key: self._take(key, model))
            speaker = adapt(model, speaker, [take for _, take in sample], self.config, varied)
        speaker.save(speaker_path(self.ali, name))
        return speaker

    def _with_mixtures(self, key: str, model: AcousticModel) -> Alignment:
        speaker, take = self._speaker(self._data.speaker[key], model), self._take(key, model)
        adapted, features = model.adapted(speaker), model.features(take.cepstra, speaker)
        path = adapted.best_path(features, take.network, self.config.acoustic_scale, take.reference)
        states, utterance = take.network.states(path), take.network.utterance(path, self._data.duration[key])
        return Alignment(states, utterance, misfit(adapted, features, states))
