"""Any other language that eSpeak NG supports, with phones in eSpeak's IPA."""

from functools import cached_property
from pathlib import Path

from inritsu.languages.language import FrontEnd, SharedPhonesLanguage
from inritsu.languages.shared_phones import IPA
from inritsu.text.espeak import EspeakAnalyser, find_voice


class Espeak(SharedPhonesLanguage):
    phonology = IPA
    phone_set = "espeak"
    programs = ("espeak-ng",)

    @cached_property
    def name(self) -> str:  # type: ignore[override]  # only eSpeak NG knows it, and most steps do without that
        return find_voice(self.code)[1]

    def require_installed(self) -> None:
        find_voice(self.code)

    def front_end(self, conf: Path | None, lexicon: Path | None) -> FrontEnd:
        return EspeakAnalyser.load(self.code, lexicon)
