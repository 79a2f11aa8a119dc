"""Mandarin: syllables with the tones that were said, and the breaks between them."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from inritsu.languages.language import FrontEnd, SharedPhonesLanguage
from inritsu.languages.mandarin import review
from inritsu.languages.shared_phones import MANDARIN
from inritsu.utterance import Transcript, Utterance, Word

if TYPE_CHECKING:
    from inritsu.formats.textgrid import Tiers
    from inritsu.tones.breaks import BreakModel


class Mandarin(SharedPhonesLanguage):
    name = "Mandarin"
    phonology = MANDARIN
    phone_set = "pinyin"
    labeller, label_tiers = "tones", ("heard",)
    marking = review.TonesAndBreaks()
    has_unknown_words = True
    comma = "，"
    exports = (*SharedPhonesLanguage.exports, "pinyin.txt")

    def front_end(self, conf: Path | None, lexicon: Path | None) -> FrontEnd:
        from inritsu.text.zh.frontend import MandarinAnalyser

        return MandarinAnalyser(lexicon)

    def unmarked(self, text: str) -> str:
        from inritsu.text.zh.marks import unmarked

        return unmarked(text).text

    def load_labeller(self, path: Path, conf: Path | None) -> BreakModel:
        from inritsu.tones.breaks import BreakModel

        return BreakModel.load(path)

    def predict(self, transcript: Transcript, labeller: BreakModel | None = None) -> Utterance:
        from inritsu.tones.given import Given
        from inritsu.tones.labeller import label

        utterance = super().predict(transcript)
        return label(utterance, None, Given.of(utterance, transcript.text), labeller)

    def tiers(self, utterance: Utterance) -> Tiers:
        from inritsu.formats.baker import written_syllables

        common, syllables, written = super().tiers(utterance), utterance.morae, written_syllables(utterance)

        def prosodic_word(start: int, stop: int) -> tuple[float, float, str]:
            text = "".join(one.text for one in written[start:stop])
            return syllables[start].start, syllables[stop - 1].end, f"{text}#{utterance.breaks[stop - 1]}"

        return {
            "breath_group": common["breath_group"],
            "word": common["word"],
            "phone": common["phone"],
            "prosodic_word": [prosodic_word(phrase.start, phrase.stop) for phrase in utterance.phrases],
            "syllable": [(one.start, one.end, one.text) for one in syllables],
            "confidence": [
                (one.start, one.end, f"{confidence:.2f}")
                for one, confidence in zip(syllables, utterance.confidences, strict=True)
            ],
        }

    def mora_fields(self, utterance: Utterance) -> list[dict[str, object]]:
        from inritsu.text.zh.pinyin import tone_of

        return [
            {"tone": tone_of(syllable) or None, "break": level, "confidence": confidence}
            for syllable, level, confidence in zip(
                utterance.morae, utterance.breaks, utterance.confidences, strict=True
            )
        ]

    def card_fields(self, utterance: Utterance) -> dict[str, object]:
        return {"confidence": [1 if one == 1 else min(round(one, 2), 0.99) for one in utterance.confidences]}

    def lexicon_phones(self, word: Word) -> str:
        from inritsu.text.zh import pinyin

        plain = super().lexicon_phones
        return " ".join(pinyin.spelled(one) if pinyin.tone_of(one) else plain(Word("", (one,))) for one in word.morae)
