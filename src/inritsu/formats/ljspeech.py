"""metadata.csv as LJSpeech has it, which Piper and most English toolkits read."""

import re

from inritsu.text.forms.marks import without_marks
from inritsu.text.written import cleaned
from inritsu.utterance import Utterance


def to_line(name: str, speaker: str | None, text: str, aloud: str) -> str:
    """Return a line of metadata.csv. With several speakers, Piper wants the speaker in place of the written text."""
    return "|".join([name, cell(speaker or text), cell(aloud)])


def read_aloud(text: str, utterance: Utterance, separator: str) -> str:
    """Return the text with its numbers and abbreviations as they were said, and without the marks of the page."""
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
            is_plain = is_plain and "- " not in written  # a word that was broken at a line's end
            done, rest = done + before + (written if is_plain else separator.join(words)), after
    return re.sub(r"(?<![^\W_])_|_(?![^\W_])", "", without_marks(done + rest)).strip()


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))


def cell(text: str) -> str:
    """Make a text safe as a cell of metadata.csv.

    Some toolkits split lines at bars. Others read CSV, in which a leading quote would swallow the following lines.
    """
    text = " ".join(text.replace("|", " ").split())
    return re.sub(r'(?<![^\s(\[])"', "“", text).replace('"', "”") if text.startswith('"') else text
