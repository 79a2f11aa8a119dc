"""Examples for the acoustic accent model: recordings whose accents a text or dictionary suggests, and made-up F0."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from random import Random

import numpy as np

from inritsu.accent.acoustic.inputs import Melody, Onset, Register, Rhyme, Timing, model_inputs
from inritsu.accent.acoustic.model import AcousticAccentModel
from inritsu.accent.joint import text_model
from inritsu.accent.joint.states import States
from inritsu.accent.joint.text_prior import TextPrior
from inritsu.accent.lattice import Lattice
from inritsu.arrays import Floats
from inritsu.kaldi.config import load_config
from inritsu.signal import pitch
from inritsu.utterance import Phrase, Utterance, Word
from inritsu_lab.training import contours
from inritsu_lab.training.phones import noises

_TEXT_WEIGHT, _TEXT_DEVIATION = 0.85, 0.08
_UNLISTED_LOG_ODDS = -4.5  # the log odds of each other accent of a word, against the dictionary's
_WORD_STARTS = 0.35  # the share of other morae at which a labelled sentence is given a word boundary
_REACCENTED = 0.35  # the share of a labelled sentence's phrases that are given a random accent
_SURE = 0.6
_UNKNOWN_SPEAKER = 0.35  # the share of examples that are heard with nothing known of their speaker


@dataclass(frozen=True)
class AccentExample:
    lattice: Lattice
    teacher: Floats  # the score of each candidate from all that is known besides the audio
    tracks: Sequence[Floats] = ()  # the recording's F0, tracked in several ways; if empty, F0 is made up
    register: Register | None = None  # the register of the speaker

    @cached_property
    def states(self) -> States:
        return States.of(self.lattice)

    @cached_property
    def timing(self) -> Timing:
        return Timing.of(self.lattice.utterance)

    def as_recorded(self) -> Floats:
        """Return the model's inputs (morae, inputs) for the recording as it is, with no augmentation."""
        timing = self.timing.evened()
        melody = Melody.of(self.tracks[0], timing)
        return model_inputs(timing, melody, self.register or Register.of([melody]))

    def draw(self, rng: Random, noise: np.random.Generator) -> Floats:
        """Return the model's inputs (morae, inputs), with new random augmentation at each call."""
        if self.tracks:
            timing, register = self.timing, self.register
            f0 = contours.varied(rng.choice(self.tracks), timing, rng)
        else:
            timing = _at_another_tempo(self.timing, rng, noise)
            f0, register = _made_up(timing, self.lattice.utterance.phrases, rng, noise)
        heard_timing = contours.misaligned(timing, rng, noise).evened()
        melody = Melody.of(contours.mistracked(f0, timing, rng, noise), heard_timing)
        if register is None or rng.random() < _UNKNOWN_SPEAKER:
            return model_inputs(heard_timing, melody, Register.of([melody]))
        centre = register.centre + rng.gauss(0, 0.25 * register.spread)
        spread = register.spread * 2 ** rng.gauss(0, 0.2)
        return model_inputs(heard_timing, melody, Register(centre, spread, register.trust * rng.uniform(0.7, 1)))


def tracked_anew(samples: Floats, noise: np.random.Generator) -> list[Floats]:
    """Track F0 with no knowledge of the speaker: once in the clean samples, and once under a tune or hiss."""
    background = (noises.tune if noise.random() < 0.6 else noises.hiss)(noise, len(samples))
    noisy = samples + background * samples.std() * 10 ** (-noise.uniform(10, 25) / 20)
    config = load_config(pitch.PitchConfig, "pitch.conf")
    tracks = [pitch.extract_f0(one, config, pitch.speaker_range([one], config)) for one in (samples, noisy)]
    return [f0.astype(np.float32) for f0 in tracks if np.count_nonzero(f0) >= 10]


def agreement(model: AcousticAccentModel, examples: Sequence[AccentExample]) -> float:
    """Return the percentage of the teacher's sure phrases whose accent the model also chooses for that span."""
    agreed = []
    for example in examples:
        lattice, heard = example.lattice, example.states.scores(model.scores(example.as_recorded()))
        for candidate in np.flatnonzero(lattice.posteriors(example.teacher)[0] > _SURE):
            agreed.append(heard[candidate] == heard[lattice.span == lattice.span[candidate]].max())
    return 100 * float(np.mean(agreed))


def taught_by_text(utterance: Utterance, tracks: Sequence[Floats], register: Register | None) -> AccentExample:
    lattice = Lattice.of(utterance)
    text = TextPrior.of(lattice, text_model.shipped().scores(lattice)).loosened(_TEXT_DEVIATION)
    return AccentExample(lattice, _TEXT_WEIGHT * text, tracks, register)


def taught_by_dictionary(
    utterance: Utterance, accent: int, tracks: Sequence[Floats], register: Register | None
) -> AccentExample:
    """Make an example of an isolated word whose accent type a dictionary gives."""
    lattice, length = Lattice.of(utterance), len(utterance.morae)
    listed = (lattice.stop - lattice.start == length) & (lattice.nucleus == accent % length)
    return AccentExample(lattice, np.where(listed, 0, _UNLISTED_LOG_ODDS), tracks, register)


def taught_by_label(label: Utterance, rng: Random) -> AccentExample:
    """Make an example of a labelled sentence, cut into words at random, since the model does not see the words."""
    timing = Timing.of(label)
    label = label.with_phrases(_perhaps_reaccented(phrase, timing, rng) for phrase in label.phrases)
    may_start = (timing.onset != Onset.NONE) | (timing.rhyme <= Rhyme.CLOSE_VOWEL)
    starts = {mora for mora in np.flatnonzero(may_start).tolist() if rng.random() < _WORD_STARTS}
    edges = sorted(starts | {phrase.start for phrase in label.phrases} | {len(label.morae)})
    words = tuple(Word("", tuple(label.morae[start:stop])) for start, stop in pairwise(edges))
    lattice = Lattice.of(replace(label, words=words))
    return AccentExample(lattice, np.where(lattice.agreeing(label.phrases), 0, -np.inf))


def _perhaps_reaccented(phrase: Phrase, timing: Timing, rng: Random) -> Phrase:
    """Give some phrases a random accent, so that the model learns to hear unlikely accents too."""
    if rng.random() >= _REACCENTED:
        return phrase
    types = [i for i in range(1, phrase.length) if timing.rhyme[phrase.start + i - 1] <= Rhyme.CLOSE_VOWEL]
    return phrase._replace(nucleus=rng.choice([0, 0, *types]))


def excerpt(label: Utterance, rng: Random) -> Utterance:
    """Return one or two of a sentence's phrases as an utterance, to stand for an isolated word or a short line."""
    first = rng.randrange(len(label.phrases))
    phrases = label.phrases[first : first + rng.choice([1, 1, 1, 2])]
    start, stop = phrases[0].start, phrases[-1].stop
    if phrases[-1].length > 2 and rng.random() < 0.5:  # without its particle
        stop -= 1
    moved = []
    for phrase in phrases:
        length = min(phrase.stop, stop) - phrase.start
        nucleus = phrase.nucleus if phrase.nucleus < length else 0
        after_pause = phrase.after_pause or phrase.start == start
        moved.append(Phrase(phrase.start - start, phrase.start - start + length, nucleus, after_pause))
    return Utterance((Word("", tuple(label.morae[start:stop])),), tuple(moved))


def _at_another_tempo(timing: Timing, rng: Random, noise: np.random.Generator) -> Timing:
    """Stretch the timing at random, and start it soon after time 0.

    Short utterances are said more slowly, and often end in a long vowel.
    """
    lengths = np.diff(timing.edges.ravel(), prepend=timing.edges[0, 0] - 20).reshape(timing.edges.shape)
    short = len(lengths) < 10
    lengths *= rng.uniform(0.9, 1.8) if short else rng.uniform(0.75, 1.35)
    lengths *= np.exp(rng.uniform(0, 0.2) * noise.normal(size=lengths.shape))
    lengths[timing.before_pause, 2] *= rng.uniform(0.8, 2.0 if short else 1.4)
    return timing._replace(edges=np.cumsum(lengths).reshape(lengths.shape))


def _made_up(
    timing: Timing, phrases: Sequence[Phrase], rng: Random, noise: np.random.Generator
) -> tuple[Floats, Register]:
    manner, floor = contours.Manner.random(rng), 7.0  # octaves above 1 Hz
    octaves = contours.intonation(timing, phrases, int(timing.edges[-1, 2]) + 20, manner, rng)
    octaves, voiced = contours.articulated(octaves, timing, rng, noise)
    short = len(timing.onset) < 10
    centre = floor + manner.range * (0.38 if short else 0.32)
    register = Register(centre, manner.range * (0.24 if short else 0.27), 1.0)
    return np.where(voiced | (voiced.sum() < 5), 2 ** (floor + octaves), 0), register
