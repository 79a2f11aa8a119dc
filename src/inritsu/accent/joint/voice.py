"""What was learned of a voice that the shipped models hear badly. `speaker_adaptation` learns it.

Utterances fall into folds, and each is scored only by a speaker model that learned from the other folds. So a speaker
model cannot confirm a guess by having memorised it, and can agree with the text only by what holds across sentences.
"""

from dataclasses import dataclass

from inritsu.accent.acoustic.inputs import Register
from inritsu.accent.contour import Speech
from inritsu.accent.joint.evidence import Mix, acoustic_scores_around
from inritsu.accent.joint.speaker_features import Norms, observe
from inritsu.accent.joint.speaker_model import SpeakerModel
from inritsu.arrays import Floats
from inritsu.folds import fold_of

FOLDS = 5
_SAME_VOICE = 0.4  # octaves from a speaker's mean pitch, within which a recording is taken to be that speaker's


@dataclass(frozen=True)
class LearnedVoice:
    speaker: str
    norms: Norms
    register: Register | None
    delay: int  # frames by which F0 lags what the acoustic model expects
    models: list[SpeakerModel]  # one for each fold
    mix: Mix

    def said(self, speech: Speech) -> bool:
        """Tell whether a recording is this speaker's, by its name or else by its pitch."""
        pitch = speech.contour[speech.steady].mean()
        return speech.speaker == self.speaker or bool(abs(pitch - self.norms.centre) < _SAME_VOICE)

    def heard(self, speech: Speech) -> Floats:
        """Return the weighted scores (morae, states) of the acoustic model and of this speaker's own."""
        own = self.models[fold(speech)].scores(observe(speech, self.norms))
        return self.mix.acoustic * acoustic_scores_around(speech, self.register, self.delay) + self.mix.regression * own


def fold(speech: Speech) -> int:
    """Choose the utterance's fold by its words, since takes of one sentence share the text model's errors."""
    return fold_of("".join(word.surface for word in speech.utterance.words), FOLDS)
