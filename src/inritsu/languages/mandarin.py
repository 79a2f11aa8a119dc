"""Mandarin."""

from pathlib import Path

from inritsu.languages.language import FrontEnd, SharedPhonesLanguage
from inritsu.languages.shared_phones import MANDARIN


class Mandarin(SharedPhonesLanguage):
    name = "Mandarin"
    phonology = MANDARIN
    phone_set = "pinyin"
    has_unknown_words = True
    comma = "，"

    def front_end(self, conf: Path | None, lexicon: Path | None) -> FrontEnd:
        from inritsu.text.zh.frontend import MandarinAnalyser

        return MandarinAnalyser(lexicon)
