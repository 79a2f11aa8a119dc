"""Forced alignment of any transcript to the posteriors of one recording, and the check of that transcript."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from inritsu.align.check import SUSPECT, Substitution, TranscriptCheck
from inritsu.align.config import AlignConfig
from inritsu.align.neural.adaptation import Adaptation
from inritsu.align.neural.features import STEP, SUBSAMPLING
from inritsu.align.neural.fit import Calibration
from inritsu.align.neural.gop import Gop
from inritsu.align.neural.model import AcousticModel, Posteriors
from inritsu.align.neural.recognise import recognise
from inritsu.align.neural.search import BestPath, best_path, frame_scores, search_graph
from inritsu.align.neural.states import QUIET
from inritsu.align.neural.substitutions import Replacement, as_substitution, find_replacements
from inritsu.arrays import Bools, Floats, Ints
from inritsu.signal.audio import RATE, frame_count
from inritsu.signal.quality import audio_faults
from inritsu.utterance import Mora, Transcript, Utterance

_FEWEST_FRAMES = 5  # of plain speech, in a recording that has any
_UNLIKELY = 0.02  # a language of less probability is not kept
_PLACES = 3  # that a check names
_DOUBTFUL = 0.8  # a fit below which the words that fit worst are named, and may be read anew


class ForcedAligner:
    def __init__(self, model: AcousticModel, samples: Floats, config: AlignConfig) -> None:
        self.model, self.samples, self.config = model, samples, config
        self.posteriors = model.posteriors(samples)

    @cached_property
    def morae(self) -> list[Mora]:
        """What was said, as it sounds with no transcript."""
        return recognise(self.model, self.posteriors.log_posteriors)

    @property
    def has_speech(self) -> bool:
        return int(np.sum(self.posteriors.log_posteriors[:, QUIET] < np.log(0.1))) >= _FEWEST_FRAMES

    def align(self, transcript: Transcript) -> BestPath:
        return best_path(self.model, self._scores(None), search_graph(self.model, transcript, self.config))

    def realign(self, best: BestPath, adaptation: Adaptation | None, reference: Ints | None = None) -> BestPath:
        """`reference` is the trusted phone of each 5 ms."""
        if adaptation is None and reference is None:
            return best
        return best_path(self.model, self._scores(adaptation), best.graph, reference)

    def _scores(self, adaptation: Adaptation | None) -> Floats:
        log_posteriors = adaptation(self.posteriors) if adaptation else self.posteriors.log_posteriors
        return frame_scores(self.model, log_posteriors, frame_count(self.samples), self.config)

    def gop(self, best: BestPath) -> Gop:
        return Gop.of(self.model, self.posteriors.log_posteriors, best.states)

    @property
    def _calibration(self) -> Calibration:
        assert self.model.calibration
        return self.model.calibration

    def fit(self, best: BestPath) -> float:
        return self._calibration.fit(self.gop(best).measures())

    def as_example(self, best: BestPath) -> tuple[Posteriors, Ints]:
        """The frames with their aligned outputs, to adapt on."""
        states = best.states[::SUBSAMPLING]
        posteriors = Posteriors(self.posteriors.log_posteriors[: len(states)], self.posteriors.hidden[: len(states)])
        return posteriors, self.model.states.of_states(states[:, :3], states[:, 3])

    def failed_check(self) -> TranscriptCheck:
        """For a transcript that cannot even be aligned."""
        spoken = self.posteriors.log_posteriors[:, QUIET] < np.log(0.5)
        return self._as_heard(0.0, spoken)

    def _as_heard(self, fit: float, spoken: Bools) -> TranscriptCheck:
        """With all that is known with no transcript."""
        languages = self.posteriors.languages
        return TranscriptCheck(
            round(fit, 4),
            heard=self.model.phonology.spell(self.morae),
            audio_faults=audio_faults(self.samples, spoken, STEP),
            phones=tuple(phone.symbol for mora in self.morae for phone in mora.phones),
            languages={code: round(p, 3) for code, p in languages.items() if p > _UNLIKELY},
        )

    def check(self, transcript: Transcript) -> tuple[BestPath, TranscriptCheck]:
        """The alignment and the check. Both are the unadapted model's, so no other recording has a say in them.

        Where no reading of a name fits, the alignment has the morae that were heard. The fit stays the transcript's.
        """
        phonology, best = self.model.phonology, self.align(transcript)
        gop = self.gop(best)
        check = self._as_heard(self._calibration.fit(gop.measures()), gop.spoken)
        check = check._replace(misfit=round(gop.fit_measures().overall, 2))
        if check.fit >= _DOUBTFUL:
            return best, check
        utterance = phonology.comparable(best.graph.utterance(best.path, len(self.samples) / RATE))
        found = find_replacements(phonology, utterance, self.morae, self._calibration.places(gop, _PLACES))
        named = [as_substitution(phonology, utterance, one) for one in found]
        if self.config.free_readings and transcript.pauses is None:  # a trusted label has settled its readings
            best, named = self._read_freely(utterance, found) or (best, named)
        return best, check._replace(substitutions=tuple(named))

    def _read_freely(
        self, utterance: Utterance, found: Sequence[Replacement]
    ) -> tuple[BestPath, list[Substitution]] | None:
        """Only if that leaves nothing to suspect, so a transcript that is plainly wrong is not dressed up."""
        phonology, doubted = self.model.phonology, (word for one in found for word in range(one.start, one.stop))
        transcript = phonology.with_free_readings(utterance, self.morae, doubted)
        if not transcript.variants or self.fit(best := self.align(transcript)) < SUSPECT:
            return None
        adopted = [
            as_substitution(phonology, utterance, Replacement(start, stop, word.morae))._replace(adopted=True)
            for start, stop, (word,), _ in best.variants
        ]
        return (best, adopted) if adopted else None
