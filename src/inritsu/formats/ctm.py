"""Kaldi's time-marked lines: `id 1 start duration symbol`, in seconds."""

from collections.abc import Iterator
from pathlib import Path

from inritsu.errors import InputError
from inritsu.storage.encodings import read_lines
from inritsu.utterance import Phone, Utterance


def read_ctm(path: Path) -> dict[str, list[Phone]]:
    phones: dict[str, list[Phone]] = {}
    for place, text in read_lines(path, composed=False):
        try:
            name, _, start, length, symbol = text.split()[:5]
            phones.setdefault(name, []).append(Phone(symbol, float(start), float(start) + float(length)))
        except ValueError:
            raise InputError(f"{place}: not a ctm line; write an id, 1, a start, a duration and a symbol") from None
    return phones


def phone_lines(name: str, utterance: Utterance) -> Iterator[str]:
    return (line(name, phone.start, phone.end, phone.symbol) for phone in utterance.timed_phones())


def word_lines(name: str, utterance: Utterance) -> Iterator[str]:
    words = utterance.as_written().words
    return (line(name, word.morae[0].start, word.morae[-1].end, word.surface) for word in words)


def line(name: str, start: float, end: float, symbol: str) -> str:
    start, end = round(start, 7), round(end, 7)  # round first, so that neighbours meet exactly
    return f"{name} 1 {_seconds(start)} {_seconds(end - start)} {'_'.join(symbol.split())}"


def _seconds(value: float) -> str:
    """Format seconds with three decimals, or with up to seven if a trusted time needs them."""
    text = f"{value:.7f}"
    return text[:-4] + text[-4:].rstrip("0")
