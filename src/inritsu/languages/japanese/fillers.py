"""The usual filled pauses of Japanese."""

from inritsu.align.hesitations import Hesitations
from inritsu.text.ja import kana
from inritsu.utterance import Word

_ACCENTS = {
    "えー": 0, "えーと": 0, "えっと": 0, "えーっと": 0, "えーとー": 0, "あの": 0, "あのー": 0, "その": 0, "そのー": 0,
    "あー": 0, "うーん": 0, "んー": 0, "まあ": 1, "なんか": 1,
}  # fmt: skip


def _filler(text: str, accent: int) -> Word:
    morae = kana.to_morae(kana.katakana(text))
    return Word(text, morae, text, ("フィラー", "*", "*", "*"), "*", "*", accent, "*", fall=accent)


HESITATIONS = Hesitations(tuple(_filler(*entry) for entry in _ACCENTS.items()), "、", is_phonetic=True)
