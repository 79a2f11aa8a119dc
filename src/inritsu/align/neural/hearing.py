"""One recording as the network hears it: aligning a transcript to it, and judging that transcript."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from inritsu.align.config import AlignConfig
from inritsu.align.neural import departures
from inritsu.align.neural.adaptation import Adaptation
from inritsu.align.neural.departures import Replacement
from inritsu.align.neural.features import STEP, SUBSAMPLING
from inritsu.align.neural.fit import shipped_calibration
from inritsu.align.neural.free_readings import with_free_readings
from inritsu.align.neural.mismatch import Mismatch
from inritsu.align.neural.model import Heard, PhoneNetwork
from inritsu.align.neural.recognise import recognise
from inritsu.align.neural.search import BestPath, best_path, frame_scores, search_network
from inritsu.align.neural.states import QUIET
from inritsu.align.verdict import SUSPECT, Departure, Verdict
from inritsu.arrays import Floats, Ints
from inritsu.signal.audio import RATE, frame_count
from inritsu.signal.quality import audio_faults
from inritsu.utterance import Mora, Transcript, Utterance

_FEWEST_FRAMES = 5  # of plain speech, in a recording that has any
_PLACES = 3  # that a verdict names
_DOUBTFUL = 0.8  # a fit below which the words that fit worst are named, and may be read anew


class Hearing:
    def __init__(self, model: PhoneNetwork, samples: Floats, config: AlignConfig) -> None:
        self.model, self.samples, self.config = model, samples, config
        self.heard = model.hear(samples)

    @cached_property
    def morae(self) -> list[Mora]:
        """What was said, as it sounds with no transcript."""
        return recognise(self.model, self.heard.log_posteriors)

    @property
    def has_speech(self) -> bool:
        return int(np.sum(self.heard.log_posteriors[:, QUIET] < np.log(0.1))) >= _FEWEST_FRAMES

    def align(self, transcript: Transcript) -> BestPath:
        return best_path(self.model, self._scores(None), search_network(self.model, transcript, self.config))

    def realign(self, best: BestPath, adaptation: Adaptation | None, reference: Ints | None = None) -> BestPath:
        """`reference` is the trusted phone of each 5 ms."""
        if adaptation is None and reference is None:
            return best
        return best_path(self.model, self._scores(adaptation), best.network, reference)

    def _scores(self, adaptation: Adaptation | None) -> Floats:
        log_posteriors = adaptation(self.heard) if adaptation else self.heard.log_posteriors
        return frame_scores(self.model, log_posteriors, frame_count(self.samples), self.config)

    def mismatch(self, best: BestPath) -> Mismatch:
        return Mismatch.of(self.model, self.heard.log_posteriors, best.states)

    def fit(self, best: BestPath) -> float:
        return shipped_calibration().fit(self.mismatch(best).measures())

    def as_example(self, best: BestPath) -> tuple[Heard, Ints]:
        """The frames with their aligned outputs, to adapt on."""
        states = best.states[::SUBSAMPLING]
        heard = Heard(*(array[: len(states)] for array in self.heard))
        return heard, self.model.states.of_states(states[:, :3], states[:, 3])

    def unaligned_verdict(self) -> Verdict:
        """For a transcript that cannot even be aligned."""
        spoken = self.heard.log_posteriors[:, QUIET] < np.log(0.5)
        return Verdict(0.0, departures.spelled(self.morae), audio_faults=audio_faults(self.samples, spoken, STEP))

    def judge(self, transcript: Transcript) -> tuple[BestPath, Verdict]:
        """The alignment and the verdict. Both are the unadapted network's, so no other recording has a say in them.

        Where no reading of a name fits, the alignment has the morae that were heard. The fit stays the transcript's.
        """
        best = self.align(transcript)
        mismatch = self.mismatch(best)
        fit, faults = shipped_calibration().fit(mismatch.measures()), audio_faults(self.samples, mismatch.spoken, STEP)
        misfit = round(mismatch.as_misfit().overall, 2)
        verdict = Verdict(round(fit, 4), departures.spelled(self.morae), (), faults, misfit)
        if fit >= _DOUBTFUL:
            return best, verdict
        utterance = self._utterance(best)
        found = departures.find_replacements(utterance, self.morae, shipped_calibration().places(mismatch, _PLACES))
        named = [departures.as_departure(utterance, one) for one in found]
        if self.config.free_readings and transcript.pauses is None:  # a trusted label has settled its readings
            best, named = self._read_freely(utterance, found) or (best, named)
        return best, verdict._replace(departures=tuple(named))

    def _read_freely(
        self, utterance: Utterance, found: Sequence[Replacement]
    ) -> tuple[BestPath, list[Departure]] | None:
        """Only if that leaves nothing to suspect, so a transcript that is plainly wrong is not dressed up."""
        transcript = with_free_readings(utterance, self.morae, found)
        if not transcript.variants or self.fit(best := self.align(transcript)) < SUSPECT:
            return None
        taken = {id(best.network.words[node.word]) for node in best.nodes if node.word >= 0}
        adopted = [
            departures.as_departure(utterance, Replacement(start, stop, ()))._replace(heard=word.reading, adopted=True)
            for start, stop, (word,), _ in transcript.variants
            if id(word) in taken
        ]
        return (best, adopted) if adopted else None

    def _utterance(self, best: BestPath) -> Utterance:
        return best.network.utterance(best.path, len(self.samples) / RATE)
