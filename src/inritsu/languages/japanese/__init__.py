"""Japanese: Open JTalk's readings, morae, and pitch accents."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from inritsu.languages.japanese import review
from inritsu.languages.japanese.fillers import HESITATIONS
from inritsu.languages.japanese.phonology import JAPANESE
from inritsu.languages.language import FrontEnd, Language
from inritsu.utterance import Phrase, Transcript, Utterance

if TYPE_CHECKING:
    from inritsu.accent.labellers import Labeller
    from inritsu.formats.textgrid import Tiers
    from inritsu.prosody.models import Method


class Japanese(Language):
    name = "Japanese"
    phonology = JAPANESE
    phone_set = "openjtalk"
    hesitations = HESITATIONS
    labeller, label_tiers = "accents", ("boundary", "accent", "question", "confidence")
    takes_labels = has_voice = has_prosody = has_model = True
    readings = review.KanaReadings()
    marking = review.AccentMarking()
    inventory = review.MORAE
    esd_code = "JP"
    takes_lexicon = False
    exports = (
        *Language.exports,
        "full",
        "voicevox.txt",
        "katakana.txt",
        "tones.txt",
        "espnet_durations.txt",
        "sbv2.list",
    )

    def require_installed(self) -> None:
        from inritsu.storage.packages import require_own_pyopenjtalk

        require_own_pyopenjtalk()

    def front_end(self, conf: Path | None, lexicon: Path | None) -> FrontEnd:
        from inritsu.text.ja.frontend import Analyser

        return Analyser.load(conf)

    def load_labeller(self, path: Path, conf: Path | None) -> Labeller:
        from inritsu.accent import labellers
        from inritsu.accent.config import AccentConfig
        from inritsu.kaldi.config import load_config

        return labellers.load(path, load_config(AccentConfig, "accent.conf", conf))

    def predict(self, transcript: Transcript, labeller: Labeller | None = None) -> Utterance:
        from inritsu.accent import labellers

        return labellers.predict(transcript, speaker=labeller)

    def prosody(self) -> Method:
        from inritsu.prosody.models import ISHIKAWA

        return ISHIKAWA

    def tiers(self, utterance: Utterance) -> Tiers:
        from inritsu.formats.textgrid import accent_tiers

        return accent_tiers(utterance)

    def tokens(self, utterance: Utterance) -> list[str]:
        from inritsu.formats.espnet import to_tokens

        return to_tokens(utterance)

    def mora_fields(self, utterance: Utterance) -> list[dict[str, object]]:
        return [{"high": tone} for phrase in utterance.phrases for tone in phrase.tones]

    def phrase_fields(self, phrase: Phrase) -> dict[str, object]:
        return {"type": phrase.nucleus, "question": phrase.question, "confidence": phrase.confidence}

    def card_fields(self, utterance: Utterance) -> dict[str, object]:
        return review.card_fields(utterance)

    def sounds(self, utterance: Utterance) -> list[str]:
        return review.sounds(utterance)
