"""Any language, from pronunciations that the user gives."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from inritsu.errors import InputError
from inritsu.languages.japanese.phonology import JAPANESE
from inritsu.languages.language import FrontEnd, Language
from inritsu.text.lexicon import Lexicon, from_phones
from inritsu.utterance import Utterance

if TYPE_CHECKING:
    from inritsu.formats.textgrid import Tiers


class _Generic(Language):
    phonology = JAPANESE  # with --method=network, the user says that the phones are Japanese


class Phones(_Generic):
    name = "transcribed in phones"
    takes_lexicon = False

    def front_end(self, conf: Path | None, lexicon: Path | None) -> FrontEnd:
        return from_phones

    def tiers(self, utterance: Utterance) -> Tiers:
        return {"phone": super().tiers(utterance)["phone"]}


class LexiconOnly(_Generic):
    name = "in the lexicon's language"
    has_unknown_words = True

    def front_end(self, conf: Path | None, lexicon: Path | None) -> FrontEnd:
        if lexicon is None:
            raise InputError("lang is lexicon, but no lexicon is given; name one in run.sh")
        return Lexicon.read(lexicon)
