"""Spanish: pronunciation by rule, with syllables, stress and accent groups."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from inritsu.languages.language import FrontEnd, SharedPhonesLanguage
from inritsu.languages.shared_phones import SPANISH
from inritsu.utterance import Utterance, Word

if TYPE_CHECKING:
    from inritsu.formats.textgrid import Tiers
    from inritsu.prosody.models import Method


class Spanish(SharedPhonesLanguage):
    name = "Spanish"
    phonology = SPANISH
    phone_set = "sampa"
    prefers_rendel = True  # for older recipes; `inritsu init` writes --method=network into a new one
    has_prosody = has_mbrola = True

    def front_end(self, conf: Path | None, lexicon: Path | None) -> FrontEnd:
        from inritsu.text.es.frontend import SpanishAnalyser

        return SpanishAnalyser.load(conf, lexicon)

    def lexicon_phones(self, word: Word) -> str:
        stressed = word.morae[word.accent - 1].phones if word.accent else ()
        return " ".join(one.symbol + "1" * (one in stressed and one.symbol in "aeiou") for one in word.phones)

    def prosody(self) -> Method:
        from inritsu.prosody.models import LOPEZ

        return LOPEZ

    def tiers(self, utterance: Utterance) -> Tiers:
        from inritsu.formats.textgrid import stress_tiers

        return stress_tiers(utterance)
