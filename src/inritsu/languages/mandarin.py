"""Mandarin."""

from pathlib import Path

from inritsu.languages.language import FrontEnd, Language
from inritsu.languages.shared_phones import MANDARIN


class Mandarin(Language):
    name = "Mandarin"
    phonology = MANDARIN
    has_model = True
    comma = "，"

    def front_end(self, conf: Path | None, lexicon: Path | None) -> FrontEnd:
        from inritsu.text.zh.frontend import analyse

        return analyse
