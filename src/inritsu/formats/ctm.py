"""Kaldi's time-marked lines: `id 1 start duration symbol`, in seconds."""

from collections.abc import Iterator

from inritsu.utterance import Utterance


def phone_lines(name: str, utterance: Utterance) -> Iterator[str]:
    return (_line(name, phone.start, phone.end, phone.symbol) for phone in utterance.timed_phones())


def word_lines(name: str, utterance: Utterance) -> Iterator[str]:
    return (_line(name, word.morae[0].start, word.morae[-1].end, word.surface) for word in utterance.words)


def _line(name: str, start: float, end: float, symbol: str) -> str:
    start, end = round(start, 4), round(end, 4)  # first, so that neighbours meet exactly
    return f"{name} 1 {start:.4f} {end - start:.4f} {'_'.join(symbol.split())}"
