"""Mandarin: syllables with the tones that were said, and the breaks between them."""

from __future__ import annotations

from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING

from inritsu.languages.language import FrontEnd, SharedPhonesLanguage
from inritsu.languages.shared_phones import MANDARIN
from inritsu.utterance import Transcript, Utterance

if TYPE_CHECKING:
    from inritsu.accent.labellers import Labeller
    from inritsu.formats.textgrid import Tiers

UNSURE = 0.8  # a syllable with less confidence is doubtful


class Mandarin(SharedPhonesLanguage):
    name = "Mandarin"
    phonology = MANDARIN
    phone_set = "pinyin"
    labeller, label_tiers = "tones", ("heard",)
    has_unknown_words = True
    comma = "，"
    exports = (*SharedPhonesLanguage.exports, "pinyin.txt")

    def front_end(self, conf: Path | None, lexicon: Path | None) -> FrontEnd:
        from inritsu.text.zh.frontend import MandarinAnalyser

        return MandarinAnalyser(lexicon)

    def unmarked(self, text: str) -> str:
        from inritsu.text.zh.marks import unmarked

        return unmarked(text).text

    def predict(self, transcript: Transcript, labeller: Labeller | None = None) -> Utterance:
        from inritsu.tones.given import Given
        from inritsu.tones.labeller import label

        utterance = super().predict(transcript)
        return label(utterance, None, Given.of(utterance, transcript.text))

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

    def tally(self, utterance: Utterance) -> Counter[str]:
        unsure = sum(confidence < UNSURE for confidence in utterance.confidences)
        return Counter(syllables=len(utterance.morae), unsure=unsure) + Counter(f"#{n}" for n in utterance.breaks if n)

    def summary(self, tally: Counter[str]) -> dict[str, str]:
        return {
            f"tones under {UNSURE:.0%} sure": f"{tally['unsure']:,} of {tally['syllables']:,}",
            "breaks": ", ".join(f"{tally[mark]:,} of {mark}" for mark in ("#1", "#2", "#3")),
        }
