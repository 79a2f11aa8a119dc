"""ROHAN's 4,600 sentences (Morise), with the accents of Hiroshiba's rohan_hiho."""

import re
from collections.abc import Iterator
from pathlib import Path

from inritsu.errors import InputError
from inritsu.formats.kana_labels import from_kana
from inritsu.storage.encodings import read_lines
from inritsu.text.ja import kana
from inritsu.text.ja.matching import nearest_variants
from inritsu.utterance import Transcript, Utterance


def read_sentences(folder: Path) -> Iterator[tuple[str, str, str]]:
    """Yield the id, the text and the accented kana of each sentence."""
    if not (path := folder / "rohan4600_memo.txt").is_file():
        raise InputError(f"{path} is missing; copy it from rohan_hiho")
    lines = [line.strip() for _, line in read_lines(path) if line.strip()]
    for number, (text, accented) in enumerate(zip(lines[::2], lines[1::2], strict=True), 1):
        yield f"ROHAN4600_{number:04}", text, accented


def labelled(transcript: Transcript, accented: str) -> Utterance:
    """Return the transcript's words with the phrases of the accented kana, which spell long vowels in another way."""
    label = from_kana(re.sub(r"\|?、\|?", "、", accented).replace("|", "/").replace("う゛", "ゔ"))
    words = transcript.choose(nearest_variants(transcript, kana.sounds(label.words)))
    utterance = Utterance(words, label.phrases)
    if len(utterance.morae) != len(label.morae) or not label.pauses <= set(utterance.word_edges):
        raise InputError("no analysis of the text has the label's morae")
    return utterance
