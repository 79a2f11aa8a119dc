"""metadata.csv as LJSpeech has it, which Piper and most English toolkits read."""

import re

from inritsu.text.written import cleaned
from inritsu.utterance import Utterance

LIST, CLIPS = "metadata.csv", "wavs"


def to_line(name: str, speaker: str | None, text: str, aloud: str) -> str:
    """Where there are several speakers, Piper wants theirs in the middle, in place of the text as written."""
    return "|".join([name, _cell(speaker or text), _cell(aloud)])


def read_aloud(text: str, utterance: Utterance, separator: str) -> str:
    """The text with its numbers and abbreviations as they were said, and all else as written."""
    rest, done = cleaned(text), ""
    said: list[tuple[str, list[str]]] = []
    for word in utterance.words:
        if word.spelling == "" and said:
            said[-1][1].append(word.surface)
        else:
            said.append((word.spelling or word.surface, [word.surface]))
    for written, words in said:
        before, found, after = rest.partition(written)
        if found:
            is_plain = _letters(written) == _letters("".join(words)) or written == words[0]
            done, rest = done + before + (written if is_plain else separator.join(words)), after
    return done + rest


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))


def _cell(text: str) -> str:
    """Some toolkits split at bars, and others read CSV, where a quote at the start would take in later lines."""
    text = " ".join(text.replace("|", " ").split())
    return re.sub(r'(?<![^\s(\[])"', "“", text).replace('"', "”") if text.startswith('"') else text
