"""Style-Bert-VITS2's training list: `wav|speaker|JP|text|phones|tones|word2ph`.

Its BERT has a token for each character of the text, and word2ph says how many phones each stands for. It first passes
the text through Open JTalk again, so the text must be one that keeps its length there: no digits, and no symbols.
"""

import re
import unicodedata
from itertools import islice
from pathlib import Path

from inritsu.kaldi.datadir import Source
from inritsu.text.ja import kana
from inritsu.utterance import Utterance, Word

_PAD = ("_", 0)
_PHONES = {"cl": ("q",), "kw": ("k", "u", "w"), "gw": ("g", "u", "w"), "fy": ("hy",)}  # for those that it lacks
_MARKS = {  # what each of its punctuation phones stands for, after NFKC
    ",": ",、:;・·",
    ".": ".。",
    "!": "!",
    "?": "?",
    "'": "'\"“”‘’()[]「」《》【】",
    "-": "-‐‒–—―−─━",
}
_MARK_OF = {character: mark for mark, characters in _MARKS.items() for character in characters}
_WRITABLE = re.compile("[ぁ-ゖゝゞァ-ヺーヽヾ々\\u3400-\\u4dbf\\u4e00-\\u9fffA-Za-zΑ-ω]+")


def wav_name(name: str, source: Source, folder: str) -> str:
    """Style-Bert-VITS2 names its features by replacing ".wav" in the path, so it would write over any other file."""
    is_whole_wav = source == Source(source.location) and source.location.endswith(".wav") and "|" not in source.location
    if is_whole_wav and not folder:
        return str(Path(source.location).absolute())
    return str(Path(folder or "wavs", f"{name}.wav"))


def to_line(wav: str, speaker: str, text: str, utterance: Utterance) -> str:
    return "|".join([wav.replace("|", "_"), speaker.replace("|", "_"), "JP", *fields(text, utterance)])


def fields(text: str, utterance: Utterance) -> tuple[str, str, str, str]:
    """The normalised text, phones, tones and word2ph. Of `text`, only the punctuation that opens it is needed."""
    tones = (int(high) for phrase in utterance.phrases for high in phrase.tones)
    written = _punctuation(re.split(r"\w", text, maxsplit=1)[0])
    pairs, word2ph = [_PAD, *((mark, 0) for mark in written)], [1] * (1 + len(written))
    for word in utterance.words:
        spelling, marks = _spelling(word), _punctuation(word.punctuation)
        spoken = [
            (symbol, tone)
            for mora, tone in zip(word.morae, islice(tones, len(word.morae)), strict=True)
            for phone in mora.phones
            for symbol in _PHONES.get(phone.symbol, (kana.voiced(phone.symbol),))
        ]
        written += spelling + marks
        pairs += [*spoken, *((mark, 0) for mark in marks)]
        word2ph += [*_shared_out(len(spoken), len(spelling)), *[1] * len(marks)]
    phones, heights = zip(*pairs, _PAD, strict=True)
    return written, " ".join(phones), " ".join(map(str, heights)), " ".join(map(str, [*word2ph, 1]))


def _spelling(word: Word) -> str:
    """As written, or in kana if that has characters which Style-Bert-VITS2 would drop, such as ％."""
    surface = unicodedata.normalize("NFKC", word.surface)
    return surface if _WRITABLE.fullmatch(surface) else word.reading


def _punctuation(text: str) -> str:
    return "".join(_MARK_OF.get(character, "") for character in unicodedata.normalize("NFKC", text))


def _shared_out(phones: int, characters: int) -> list[int]:
    """As evenly as can be, the first characters taking what is over.

    >>> _shared_out(5, 3)
    [2, 2, 1]
    """
    return [phones // characters + (i < phones % characters) for i in range(characters)]
