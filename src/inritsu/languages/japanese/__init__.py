"""Japanese: Open JTalk's readings, morae, and pitch accents."""

from __future__ import annotations

import re
from pathlib import Path
from typing import TYPE_CHECKING

from inritsu.errors import InputError
from inritsu.languages.japanese.fillers import HESITATIONS
from inritsu.languages.japanese.phonology import JAPANESE
from inritsu.languages.language import Entry, FrontEnd, Language, Readings
from inritsu.utterance import Utterance

if TYPE_CHECKING:
    from inritsu.formats.textgrid import Tiers
    from inritsu.formats.toolkits import ExportConfig
    from inritsu.prosody.models import Method


def _with_ruby(word: str, reading: str) -> str:
    if not re.fullmatch("[ぁ-ゖァ-ヶー]+", reading):
        raise InputError(f'the reading "{reading[:40]}" is not kana; write it in hiragana or katakana')
    return f"｜{word}《{reading}》"


class Japanese(Language):
    name = "Japanese"
    phonology = JAPANESE
    hesitations = HESITATIONS
    has_accents = has_prosody = has_model = True
    readings = Readings(_with_ruby, "readings.txt")
    esd_code = "JP"
    takes_lexicon = False
    lists = ("voicevox.txt", "katakana.txt", "tones.txt", "espnet_durations.txt", "sbv2.list")

    def require_installed(self) -> None:
        from inritsu.storage.packages import require_own_pyopenjtalk

        require_own_pyopenjtalk()

    def front_end(self, conf: Path | None, lexicon: Path | None) -> FrontEnd:
        from inritsu.text.ja.frontend import Analyser

        return Analyser.load(conf)

    def prosody(self) -> Method:
        from inritsu.prosody.models import ISHIKAWA

        return ISHIKAWA

    def tiers(self, utterance: Utterance) -> Tiers:
        from inritsu.formats.textgrid import accent_tiers

        return accent_tiers(utterance)

    def list_lines(self, entry: Entry, config: ExportConfig) -> list[str]:
        from inritsu.languages.japanese.exports import list_lines

        return list_lines(entry, config)

    def full_contexts(self, utterance: Utterance, config: ExportConfig) -> list[str]:
        from inritsu.languages.japanese.exports import full_contexts

        return full_contexts(utterance, config)
