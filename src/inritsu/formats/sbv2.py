"""Style-Bert-VITS2's training list: `wav|speaker|JP|text|phones|tones|word2ph`.

The toolkit's BERT has a token for each character of the text, and word2ph gives each token's number of phones. The
toolkit first passes the text through Open JTalk again, so the text must keep its length there: no digits, no symbols,
and no kanji that Open JTalk would write out as a number, as it does 二五. To synthesize, the toolkit makes word2ph from
Open JTalk's phones, so Open JTalk must find about as many phones as we do.
"""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import accumulate, islice
from pathlib import Path

from inritsu.kaldi.datadir import Source
from inritsu.sequences import aligned
from inritsu.text.ja import kana
from inritsu.utterance import Utterance, Word

_PAD = ("_", 0)
_PHONES = {"cl": ("q",), "kw": ("k", "u", "w"), "gw": ("g", "u", "w"), "fy": ("hy",)}  # stand-ins for missing phones
_MARKS = {  # the characters that each punctuation phone stands for, after NFKC
    ",": ",、:;・·",
    ".": ".。",
    "!": "!",
    "?": "?",
    "'": "'\"“”‘’()[]「」《》【】",
    "-": "-‐‒–—―−─━",
}
_MARK_OF = {character: mark for mark, characters in _MARKS.items() for character in characters}
_DIGITS = re.compile("[〇零一二三四五六七八九](?:[,.]?[〇零一二三四五六七八九])+")
_NUMERAL = re.compile("[〇零一二三四五六七八九十百千万億兆]")
_WRITABLE = re.compile("[ぁ-ゖゝゞァ-ヺーヽヾ々\\u3400-\\u4dbf\\u4e00-\\u9fffA-Za-zΑ-ω]+")


def wav_name(name: str, source: Source, folder: str) -> str:
    """Return the path to list for a recording, which always ends in .wav.

    Style-Bert-VITS2 names its features by replacing ".wav" in the path, so it would overwrite any other kind of file.
    """
    is_whole_wav = source == Source(source.location) and source.location.endswith(".wav") and "|" not in source.location
    if is_whole_wav and not folder:
        return str(Path(source.location).absolute())
    return str(Path(folder or "wavs", f"{name}.wav"))


def to_line(wav: str, speaker: str, text: str, utterance: Utterance) -> str:
    return joined(wav, speaker, fields(text, utterance))


def joined(wav: str, speaker: str, labels: Sequence[str]) -> str:
    """Return a line of the list, given what `fields` returned."""
    return "|".join([wav.replace("|", "_"), speaker.replace("|", "_"), "JP", *labels])


def fields(text: str, utterance: Utterance, for_inference: bool = False) -> tuple[str, str, str, str]:
    """Return the normalised text, phones, tones and word2ph. Only the opening punctuation of `text` is used."""
    tones = (int(high) for phrase in utterance.phrases for high in phrase.tones)
    written = _punctuation(re.split(r"\w", text, maxsplit=1)[0])
    pairs, word2ph = [_PAD, *((mark, 0) for mark in written)], [1] * (1 + len(written))
    for word, spelling in zip(utterance.words, _spellings(utterance.words, for_inference), strict=True):
        marks = _punctuation(word.punctuation)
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


def _spellings(words: Sequence[Word], for_inference: bool) -> list[str]:
    """Return the words' spellings, putting more of them into kana until Open JTalk leaves the text unchanged."""
    spellings = [_spelling(word) for word in words]
    while True:
        parts = [spelling + _punctuation(word.punctuation) for word, spelling in zip(words, spellings, strict=True)]
        faulty = _rewritten(parts) or (_misread(words, "".join(parts)) if for_inference else set())
        if not (faulty := {i for i in faulty if spellings[i] != words[i].reading}):
            return spellings
        spellings = [word.reading if i in faulty else spellings[i] for i, word in enumerate(words)]


def _rewritten(parts: Sequence[str]) -> set[int]:
    """Return the indices of the words whose length Open JTalk may change.

    Consecutive digits always count, because dictionaries differ in how they treat them.
    """
    text, owners = "".join(parts), [i for i, part in enumerate(parts) for _ in part]
    if digits := {owners[at] for match in _DIGITS.finditer(text) for at in range(*match.span())}:
        return digits
    from inritsu.text.ja import openjtalk  # slow to import

    if sum(len(surface) for surface, _ in openjtalk.read_aloud(text)) == len(text):
        return set()
    return {owners[match.start()] for match in _NUMERAL.finditer(text)} or set(owners)


def _misread(words: Sequence[Word], text: str) -> set[int]:
    """Return the indices of the words to which Open JTalk gives more or fewer phones than we do."""
    from inritsu.text.ja import openjtalk

    theirs = kana.to_morae("".join(pronunciation for _, pronunciation in openjtalk.read_aloud(text)))
    ours = [mora for word in words for mora in word.morae]
    edges = list(accumulate((len(word.morae) for word in words), initial=0))

    def stretches() -> Iterator[tuple[int, int]]:
        for _, i, j, k, m in aligned(kana.sounds(words), list(map(kana.sound, theirs))):
            if sum(len(mora.phones) for mora in ours[i:j]) != sum(len(mora.phones) for mora in theirs[k:m]):
                yield (i, j) if i < j else (i - 1, j + 1)

    found = {n for i, j in stretches() for n in range(len(words)) if edges[n] < j and i < edges[n + 1]}
    return {n for n in found if not kana.is_kana(words[n].surface) and words[n].surface in text} or found


def _spelling(word: Word) -> str:
    """Return the word as written, or in kana if it has characters that Style-Bert-VITS2 would drop, such as ％."""
    surface = unicodedata.normalize("NFKC", word.surface)
    return surface if _WRITABLE.fullmatch(surface) else word.reading


def _punctuation(text: str) -> str:
    return "".join(_MARK_OF.get(character, "") for character in unicodedata.normalize("NFKC", text))


def _shared_out(phones: int, characters: int) -> list[int]:
    """Share the phones evenly among the characters. The first characters take the remainder.

    >>> _shared_out(5, 3)
    [2, 2, 1]
    """
    return [phones // characters + (i < phones % characters) for i in range(characters)]
