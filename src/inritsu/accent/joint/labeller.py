"""Labelling with the text model, the shipped models of the audio, and whatever has been learned of the speaker."""

from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from inritsu.accent import audible
from inritsu.accent.acoustic.inputs import Register
from inritsu.accent.config import AccentConfig
from inritsu.accent.contour import Speech
from inritsu.accent.joint import text_model
from inritsu.accent.joint.evidence import TEMPERATURE, Mix, as_in_dictionary, heard_alone
from inritsu.accent.joint.lexical import with_given_accents
from inritsu.accent.joint.speaker_features import Norms
from inritsu.accent.joint.speaker_model import SpeakerModel
from inritsu.accent.joint.states import States
from inritsu.accent.joint.stored import KIND, VERSION, pack_words, unpack_words
from inritsu.accent.joint.text_adaptation import adapted_scores
from inritsu.accent.joint.text_features import BITS
from inritsu.accent.joint.text_prior import TextPrior
from inritsu.accent.joint.vocabulary import ScoredLattice, Vocabulary
from inritsu.accent.joint.voice import FOLDS, LearnedVoice
from inritsu.accent.lattice import Lattice
from inritsu.arrays import Floats
from inritsu.storage.models import Arrays, load_model, nested, part, save_model
from inritsu.storage.records import to_arrays
from inritsu.utterance import Utterance

_ACOUSTIC, _REGRESSION = 0.9, 0.25  # the shipped models' weights against the text's, chosen by egs/accent_benchmark

Example = tuple[Speech, Utterance | None]  # speech and its label, if any, which must have the same morae


@dataclass(frozen=True)
class JointLabeller:
    mix: Mix  # for a recording that is not in the `voice`
    deviation: float
    voice: LearnedVoice | None = None
    dictionary_bonus: float = 0.0  # nats for each of Open JTalk's phrases, if the speaker keeps closely to those
    text_adaptation: Floats | None = None  # added to the linear text model's weights, from labels
    vocabulary: Vocabulary = field(default_factory=Vocabulary)

    @staticmethod
    def untrained(config: AccentConfig) -> "JointLabeller":
        """Return a labeller that has only the shipped models, and is adapted to no speaker."""
        weights = config.text_weight, config.audio_weight * _ACOUSTIC, config.audio_weight * _REGRESSION
        return JointLabeller(Mix(*(weight / TEMPERATURE for weight in weights)), config.deviation)

    def label(self, speech: Speech) -> Utterance:
        return self.decode(self.listen(speech))

    def decode(self, heard: ScoredLattice) -> Utterance:
        return audible.labelling(heard.lattice, self.with_words(heard), heard.text)

    def with_words(self, heard: ScoredLattice) -> Floats:
        """Return the candidates' final scores, with the evidence of the other times that their words were said."""
        return heard.weight * (heard.scores + self.vocabulary.scores(heard, self.deviation))

    def with_habits(self, lattice: Lattice, text: Floats) -> Floats:
        """Return the shipped text model's scores as they hold for this speaker."""
        text = adapted_scores(lattice, text, self.text_adaptation)
        return text + self.dictionary_bonus * as_in_dictionary(lattice) if self.dictionary_bonus else text

    def listen(self, speech: Speech, text: Floats | None = None) -> ScoredLattice:
        """Score the candidates of one recording. `text` has the shipped text model's scores, if they are at hand."""
        lattice = Lattice.of(speech.utterance)
        states = States.of(lattice)
        text = self.with_habits(lattice, text_model.shipped().scores(lattice, states) if text is None else text)
        prior = TextPrior.of(lattice, text).loosened(self.deviation)
        if self.voice and self.voice.said(speech):
            mix, by_state = self.voice.mix, self.voice.heard(speech)
        else:
            mix, by_state = self.mix, heard_alone(speech, self.mix)
        scores = prior + (states.scores(by_state) - mix.phrase_cost) / mix.text
        return ScoredLattice(lattice, with_given_accents(lattice, text)[0], prior, scores, mix.text)

    def save(self, path: Path) -> None:
        arrays = {"mix": np.array(self.mix)} | pack_words(self.vocabulary.log_ratios, self.vocabulary.heard_in)
        header: dict[str, Any] = {"deviation": self.deviation, "dictionary_bonus": self.dictionary_bonus, "voices": {}}
        if voice := self.voice:
            header["voices"] = {voice.speaker: asdict(voice.norms)}
            header["registers"] = {voice.speaker: asdict(voice.register)} if voice.register else {}
            header["delays"] = {voice.speaker: voice.delay}
            arrays["voice_mix"] = np.array(voice.mix)
            for number, model in enumerate(voice.models):
                arrays |= nested(f"fold{number}", to_arrays(model))
        if self.text_adaptation is not None:
            arrays["habit_indices"] = np.flatnonzero(self.text_adaptation)
            arrays["habit_weights"] = self.text_adaptation[self.text_adaptation != 0]
        save_model(path, KIND, VERSION, header, arrays)

    @staticmethod
    def load(path: Path) -> "JointLabeller":
        header, arrays = load_model(path, KIND, VERSION)
        text_adaptation = None
        if "habit_indices" in arrays:
            text_adaptation = np.zeros(1 << BITS, np.float32)
            text_adaptation[arrays["habit_indices"]] = arrays["habit_weights"]
        mix = (Mix if header["version"] >= 3 else _earlier_mix)(*arrays["mix"].tolist())
        return JointLabeller(
            mix=mix,
            deviation=header["deviation"],
            voice=_stored_voice(header, arrays, Mix(*arrays.get("voice_mix", mix))),
            dictionary_bonus=header.get("dictionary_bonus", 0.0),
            text_adaptation=text_adaptation,
            vocabulary=Vocabulary(*unpack_words(arrays)),
        )


def _stored_voice(header: dict[str, Any], arrays: Arrays, mix: Mix) -> LearnedVoice | None:
    """Read the voice, if there is one. Formats 1 to 3 may have a model of several speakers, which is passed over."""
    folds = [stored for number in range(FOLDS) if (stored := part(f"fold{number}", arrays))]
    if not folds or len(header["voices"]) != 1:
        return None
    ((speaker, norms),) = header["voices"].items()
    register = header.get("registers", {}).get(speaker)
    return LearnedVoice(
        speaker,
        Norms(norms["centre"], norms["spread"]),
        Register(**register) if register else None,
        header.get("delays", {}).get(speaker, 0),
        [SpeakerModel(stored["regression"], stored["log_variance"]) for stored in folds],
        mix,
    )


def _earlier_mix(text: float, classifier: float, regression: float, cost: float, acoustic: float = 0, *_: float) -> Mix:
    """Read the mix of formats 1 and 2, giving the weight of their F0-shape classifier to the acoustic model."""
    return Mix(text, acoustic + classifier, regression, cost)
