"""Forced alignment of any transcript to the posteriors of one recording, and the check of that transcript."""

from collections.abc import Collection, Sequence
from functools import cached_property

import numpy as np

from inritsu.align.check import SUSPECT, Substitution, TranscriptCheck
from inritsu.align.config import AlignConfig
from inritsu.align.hesitations import Hesitations
from inritsu.align.neural import insertions
from inritsu.align.neural.adaptation import Adaptation
from inritsu.align.neural.features import STEP, SUBSAMPLING
from inritsu.align.neural.fit import Calibration
from inritsu.align.neural.gop import Gop
from inritsu.align.neural.model import AcousticModel, Posteriors
from inritsu.align.neural.recognise import recognise
from inritsu.align.neural.search import BestPath, best_path, frame_scores, search_graph
from inritsu.align.neural.states import QUIET
from inritsu.align.neural.substitutions import Replacement, as_edit, as_substitution, find_replacements
from inritsu.arrays import Bools, Floats, Ints
from inritsu.signal.audio import RATE, frame_count
from inritsu.signal.quality import audio_faults
from inritsu.text.edits import Inserted, WordEdit, inserted, mended
from inritsu.text.tags import find_tags
from inritsu.utterance import Event, Mora, Transcript, Utterance, Word

_FEWEST_FRAMES = 5  # of plain speech, in a recording that has any
_UNLIKELY = 0.02  # a language of less probability is not kept
_PLACES = 3  # that a check names
_SURE = 0.98  # a fit below which the edges of words are searched; a short repeat lowers it but little
_DOUBTFUL = 0.8  # a fit below which the words that fit worst are named, and may be read anew
_SHORTEST = 0.08  # seconds of an insertion: anything shorter is a click
_BESIDE = 0.15  # seconds from a word that fits badly, within which an insertion may be only a part of that


class ForcedAligner:
    def __init__(
        self, model: AcousticModel, samples: Floats, config: AlignConfig, hesitations: Hesitations | None = None
    ) -> None:
        self.model, self.samples, self.config = model, samples, config
        self.hesitations = hesitations or Hesitations()
        self.posteriors = model.posteriors(samples)

    @cached_property
    def morae(self) -> list[Mora]:
        """The morae that the model hears with no transcript."""
        return recognise(self.model, self.posteriors.log_posteriors)

    @property
    def has_speech(self) -> bool:
        return int(np.sum(self.posteriors.log_posteriors[:, QUIET] < np.log(0.1))) >= _FEWEST_FRAMES

    def align(self, transcript: Transcript) -> BestPath:
        """Align a transcript. Whatever is heard at its tags counts as silence."""
        tagged = inserted(self._search(transcript)) if find_tags(transcript.text, transcript.words) else ()
        return self._align(transcript, [one.event for one in tagged if one.event.kind == "tag"])

    def _align(self, transcript: Transcript, events: Sequence[Event]) -> BestPath:
        graph = search_graph(self.model, transcript, self.config)
        return best_path(self.model, self._scores(None, events), graph)._replace(events=tuple(events))

    def _search(self, transcript: Transcript, doubted: Collection[int] = ()) -> tuple[Word, ...]:
        """Search for sounds at the transcript's tags, and for speech at the doubted edges of its words."""
        tags = find_tags(transcript.text, transcript.words)
        offers = insertions.offers(transcript, tags, doubted, self.model.phonology, self.hesitations)
        return insertions.search_insertions(self.model, self._scores(None), transcript, offers, self.config)

    def realign(self, best: BestPath, adaptation: Adaptation | None, reference: Ints | None = None) -> BestPath:
        """Align again with a speaker's adaptation, held to `reference`, the trusted phone of each 5 ms."""
        if adaptation is None and reference is None:
            return best
        return best._replace(
            path=best_path(self.model, self._scores(adaptation, best.events), best.graph, reference).path
        )

    def _scores(self, adaptation: Adaptation | None, events: Sequence[Event] = ()) -> Floats:
        log_posteriors = adaptation(self.posteriors) if adaptation else self.posteriors.log_posteriors
        return frame_scores(
            self.model, insertions.muted(log_posteriors, events), frame_count(self.samples), self.config
        )

    def gop(self, best: BestPath) -> Gop:
        return Gop.of(self.model, insertions.muted(self.posteriors.log_posteriors, best.events), best.states)

    @property
    def _calibration(self) -> Calibration:
        assert self.model.calibration
        return self.model.calibration

    def fit(self, best: BestPath) -> float:
        return self._calibration.fit(self.gop(best).measures())

    def as_example(self, best: BestPath) -> tuple[Posteriors, Ints]:
        """Return the frames with their aligned outputs, to adapt on."""
        states = best.states[::SUBSAMPLING]
        log_posteriors = insertions.muted(self.posteriors.log_posteriors, best.events)
        posteriors = Posteriors(log_posteriors[: len(states)], self.posteriors.hidden[: len(states)])
        return posteriors, self.model.states.of_states(states[:, :3], states[:, 3])

    def failed_check(self) -> TranscriptCheck:
        """Return the check of a transcript that cannot even be aligned."""
        spoken = self.posteriors.log_posteriors[:, QUIET] < np.log(0.5)
        return self._as_heard(0.0, spoken)

    def _as_heard(self, fit: float, spoken: Bools) -> TranscriptCheck:
        """Return a check that has all that can be known with no transcript."""
        languages = self.posteriors.languages
        return TranscriptCheck(
            round(fit, 4),
            heard=self.model.phonology.spell(self.morae),
            audio_faults=audio_faults(self.samples, spoken, STEP),
            phones=tuple(phone.symbol for mora in self.morae for phone in mora.phones),
            languages={code: round(p, 3) for code, p in languages.items() if p > _UNLIKELY},
            has_speech=self.has_speech,
        )

    def check(self, transcript: Transcript) -> tuple[BestPath, TranscriptCheck]:
        """Align and check a transcript with the unadapted model, so that no other recording has a say.

        The alignment has a pause for what was said between the words, and the morae that were heard where no reading
        of a name fits. The fit stays the transcript's, with any fillers and repeats that the settings accept.
        """
        best = self.align(transcript)
        gop = self.gop(best)
        fit = self._calibration.fit(gop.measures())
        check = self._as_heard(fit, gop.spoken)._replace(misfit=round(gop.fit_measures().overall, 2))
        between: list[Inserted] = []
        if fit < _SURE and (found := self._hear_between(transcript, best, gop)):
            best, between = found
            gop = self.gop(best)
            fit = self._calibration.fit(gop.measures())
        if fit >= _DOUBTFUL and not between:
            return best, check
        is_open = transcript.pauses is None  # a trusted label has settled its words and their readings
        accepted = [one for one in between if self.config.accept_fillers and is_open and one.event.kind != "speech"]
        if accepted == between:
            check = check._replace(fit=round(fit, 4))
        words = self._utterance(best).words
        best, named, edits = self._substitute(best, gop, fit, self.config.free_readings and is_open)
        for one in between:
            kind, heard, start, end = one.event
            named.append(Substitution("", "", heard, round(start, 2), round(end, 2), one in accepted, kind))
            if kind != "speech" or self.hesitations.is_phonetic:
                edits.append(one.edit)
        if accepted:
            said = Transcript(insertions.with_accepted(self._utterance(best).words, accepted))
            best = self._align(said, [event for event in best.events if all(event != one.event for one in accepted)])
        suggestion = mended(transcript.text, words, edits) if transcript.text else ""
        suggestion = "" if suggestion == transcript.text else suggestion
        check = check._replace(substitutions=tuple(named), suggestion=suggestion)
        return best, check if self.hesitations.is_phonetic else check.with_forms_named(words)

    def _utterance(self, best: BestPath) -> Utterance:
        return best.utterance(len(self.samples) / RATE)

    def _hear_between(self, transcript: Transcript, best: BestPath, gop: Gop) -> tuple[BestPath, list[Inserted]] | None:
        """Find any speech between the words, and align the words without that speech."""
        doubted = insertions.doubted_places(best, gop)
        if not doubted or any(word.unscripted for word in transcript.words):  # a trusted label has named them
            return None
        heard = self._search(transcript, doubted)
        tagged = [one.event for one in inserted(heard) if one.event.kind == "tag"]
        found = [self._spelled(one) for one in inserted(heard) if one.event.kind != "tag"]
        found = [one for one in found if one.event.text and one.event.end - one.event.start >= _SHORTEST]
        scripted = Transcript(tuple(word for word in heard if not word.unscripted), pauses=transcript.pauses)
        while found:
            best = self._align(scripted, [*tagged, *(one.event for one in found)])
            gop = self.gop(best)
            wrong = self._calibration.places(gop, _PLACES) if self._calibration.fit(gop.measures()) < SUSPECT else []
            clear = [one for one in found if not any(_is_beside(one.event, *place) for place in wrong)]
            if clear == found:
                return best, found
            found = clear
        return None

    def _spelled(self, one: Inserted) -> Inserted:
        """Spell inserted speech as it sounds, unless it is a filler or a repeat."""
        if one.event.kind != "speech":
            return one
        heard = self.model.phonology.spell(mora for mora in self.morae if _is_during(mora, one.event))
        return one._replace(words=[one.words[0]._replace(surface=heard, punctuation=self.hesitations.comma)])

    def _substitute(
        self, best: BestPath, gop: Gop, fit: float, may_adopt: bool
    ) -> tuple[BestPath, list[Substitution], list[WordEdit]]:
        """Find the words that were heard otherwise, and the edits of the text that are plain enough to suggest."""
        if fit >= _DOUBTFUL:
            return best, [], []
        phonology = self.model.phonology
        utterance = phonology.comparable(self._utterance(best))
        morae = [mora for mora in self.morae if not any(_is_during(mora, event) for event in best.events)]
        found = find_replacements(phonology, utterance, morae, self._calibration.places(gop, _PLACES))
        if may_adopt and (reread := self._read_freely(utterance, morae, found, best.events)):
            adopted = [Replacement(start, stop, word.morae) for start, stop, (word,), _ in reread.variants]
            named = [as_substitution(phonology, utterance, one)._replace(adopted=True) for one in adopted]
            return reread, named, [as_edit(phonology, one)._replace(is_reading=True) for one in adopted]
        written = [one for one in found if fit < SUSPECT and (self.hesitations.is_phonetic or not one.morae)]
        named = [as_substitution(phonology, utterance, one) for one in found]
        return best, named, [as_edit(phonology, one) for one in written]

    def _read_freely(
        self, utterance: Utterance, morae: Sequence[Mora], found: Sequence[Replacement], events: Sequence[Event]
    ) -> BestPath | None:
        """Give doubted words the morae that were heard, but only if the transcript is then no longer suspect."""
        doubted = (word for one in found for word in range(one.start, one.stop))
        transcript = self.model.phonology.with_free_readings(utterance, morae, doubted)
        if not transcript.variants or self.fit(best := self._align(transcript, events)) < SUSPECT:
            return None
        return best if best.variants else None


def _is_during(mora: Mora, event: Event) -> bool:
    return event.start <= (mora.start + mora.end) / 2 < event.end


def _is_beside(event: Event, start: float, end: float) -> bool:
    return start - _BESIDE < event.end and event.start < end + _BESIDE
