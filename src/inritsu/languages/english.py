"""English."""

from pathlib import Path

from inritsu.languages.language import FrontEnd, SharedPhonesLanguage
from inritsu.languages.shared_phones import ENGLISH


class English(SharedPhonesLanguage):
    name = "English"
    phonology = ENGLISH
    phone_set = "arpabet"
    has_unknown_words = True

    def front_end(self, conf: Path | None, lexicon: Path | None) -> FrontEnd:
        from inritsu.text.en.frontend import EnglishAnalyser

        return EnglishAnalyser.load(lexicon)
