"""Any other language of eSpeak NG, in its IPA."""

from functools import partial
from pathlib import Path

from inritsu.languages.language import FrontEnd, Language
from inritsu.languages.shared_phones import IPA
from inritsu.text import espeak


class Espeak(Language):
    phonology = IPA
    has_model = True

    def __init__(self, code: str) -> None:
        super().__init__(code)
        self.name = code

    def front_end(self, conf: Path | None, lexicon: Path | None) -> FrontEnd:
        return partial(espeak.analyse, voice=self.code)
