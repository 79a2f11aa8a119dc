"""GPT-SoVITS from version 2: its list of recordings, and the phones that its step 1A would have guessed."""

import re
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from inritsu.errors import InputError
from inritsu.exports.toolkits.symbols import PinyinSyllable, marks, syllables
from inritsu.exports.toolkits.toolkit import TRAIN, Dataset, Toolkit, chained
from inritsu.exports.writers import Export
from inritsu.formats.text_only import esd_line
from inritsu.formats.toolkits import ExportConfig
from inritsu.languages import Language
from inritsu.storage.files import printable, write_lines
from inritsu.text.ja import kana
from inritsu.text.unread import require_pronounced

PHONES = "2-name2text.txt"
_LANGUAGES = ("ja", "zh", "en", "ko", "yue")
# It has no symbol for the end of an accent phrase, and so learned UNK for that. The rest stand in for missing phones.
_JAPANESE = {"#": "UNK", "ty": "t y", "fy": "f y", "kw": "k w", "gw": "g w"}
_HAN = re.compile("[\u4e00-\u9fa5]+")  # it deletes other characters from Mandarin


class Phonemised(NamedTuple):
    """A row of 2-name2text.txt, less its name."""

    phones: list[str]
    text: str
    word2ph: list[int] | None = None  # in Mandarin, the number of phones for each character of the text


def takes_phones(language: Language) -> bool:
    return language.phone_set in _PHONEMISERS


def phonemised(one: Export) -> Phonemised:
    require_pronounced(one.utterance.words)
    return _PHONEMISERS[one.language.phone_set](one)


def _japanese(one: Export) -> Phonemised:
    *inner, last = filter(None, marks(one.utterance))
    pauses = iter(inner)
    *tokens, end = one.tokens[1:]
    phones = (next(pauses, ",") if token == "_" else _JAPANESE.get(token, kana.voiced(token)) for token in tokens)
    return Phonemised([*" ".join(phones).split(), "?" if end == "?" else last], one.aloud)


def _english(one: Export) -> Phonemised:
    words = zip(one.utterance.words, marks(one.utterance), strict=True)
    phones = [symbol for word, mark in words for symbol in (*(phone.symbol for phone in word.phones), mark) if symbol]
    return Phonemised(phones, one.aloud)


def _mandarin(one: Export) -> Phonemised:
    """The text has a character for each syllable and mark, since BERT's features are repeated for each one's phones."""
    phones, text = list[str](), ""
    for word, mark in zip(one.utterance.words, marks(one.utterance), strict=True):
        said, characters = list(syllables(word)), word.surface.replace("〇", "零")
        if len(said) != len(characters) or not _HAN.fullmatch(characters):
            raise InputError(f"{word.surface} is not written with a common Chinese character for each syllable")
        phones += [*(symbol for syllable in said for symbol in _opencpop(syllable)), *mark]
        text += characters + mark
    return Phonemised(phones, text, [2 if _HAN.match(character) else 1 for character in text])


def _opencpop(syllable: PinyinSyllable) -> Iterator[str]:
    """Yield the two phones of a syllable, in the notation of the Opencpop corpus."""
    initial, final, tone = syllable
    if final == "i":
        final = "i0" if initial in ("z", "c", "s") else "ir" if initial in ("zh", "ch", "sh", "r") else final
    elif initial == "y":
        final = {"an": "En", "e": "E"}.get(final, final)
    yield initial or 2 * final[0].upper()
    yield final + tone


_PHONEMISERS: dict[str, Callable[[Export], Phonemised]] = {
    "openjtalk": _japanese,
    "pinyin": _mandarin,
    "arpabet": _english,
}


class GptSovits(Toolkit):
    title = "GPT-SoVITS"
    rate = 32000
    shortest, longest = 0.6, 54.0

    def __init__(self, language: Language, config: ExportConfig) -> None:
        super().__init__(language, config)
        if language.whisper_code not in _LANGUAGES:
            raise InputError(f"{self.title} trains only {', '.join(_LANGUAGES)}; try --for piper or espnet")
        self._takes_phones = takes_phones(language)

    def require_symbols(self, one: Export) -> None:
        self.labels(one)

    def labels(self, one: Export) -> Mapping[str, Any]:
        return phonemised(one)._asdict() if self._takes_phones else super().labels(one)

    def write(self, dataset: Dataset, draft: Path) -> None:
        code = self.language.whisper_code
        for name, clips in dataset.sets.items():
            lines = (esd_line(clip.file_name, clip.speaker, code, clip.labels["text"]) for clip in clips)
            write_lines(draft / f"{name}.list", lines)
        if self._takes_phones:
            rows = (
                (clip.file_name, " ".join(clip.labels["phones"]), str(clip.labels["word2ph"]), clip.labels["text"])
                for clip in dataset.sets[TRAIN]
            )
            write_lines(draft / PHONES, ("\t".join(map(printable, row)) for row in rows))

    def next_steps(self, dataset: Dataset, folder: str) -> list[str]:
        home, commands = f"logs/{dataset.name}", []
        if self._takes_phones:
            commands.append(f"mkdir -p logs && mkdir {home} && cp {folder}/{PHONES} {home}")
        if any(clip.labels.get("word2ph") for clip in dataset.clips):  # the rest of step 1A: BERT's features
            commands.append(
                f"inp_text={folder}/train.list opt_dir={home} i_part=0 all_parts=1 PYTHONPATH=.:GPT_SoVITS"
                " bert_pretrained_dir=GPT_SoVITS/pretrained_models/chinese-roberta-wwm-ext-large"
                " python GPT_SoVITS/prepare_datasets/1-get-text.py"
            )
        return [
            f"Next, in the folder of {self.title}:",
            *chained([*commands, "python webui.py"]),
            f"There, name the experiment {dataset.name}, and give the list {folder}/train.list and the audio folder"
            f" {folder}/wavs.",
            "Use one-click formatting, and then fine-tune."
            + " Step 1A by itself would replace the phones that were heard." * self._takes_phones,
        ]
