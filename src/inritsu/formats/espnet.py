"""ESPnet's `pyopenjtalk_prosody` tokens, the form of out/prosody.txt: `id ^ a [ m e o # k a [ u $`."""

from collections.abc import Iterable, Sequence

from inritsu.errors import InputError
from inritsu.formats.kana_labels import from_marks
from inritsu.sequences import aligned
from inritsu.text.ja import kana
from inritsu.utterance import PAUSE, SILENCE, Mora, Utterance


def to_tokens(utterance: Utterance) -> list[str]:
    tokens = []
    for phrase in utterance.phrases:
        tokens.append("^" if not phrase.start else "_" if phrase.after_pause else "#")
        for position, mora in enumerate(utterance.morae[phrase.start : phrase.stop], 1):
            tokens += [kana.voiced(phone.symbol) for phone in mora.phones]
            if position < phrase.length and position in (phrase.nucleus, 1):
                tokens.append("]" if position == phrase.nucleus else "[")
    return [*tokens, "?" if utterance.phrases[-1].question else "$"]


def to_word_tokens(utterance: Utterance) -> list[str]:
    """Return the tokens for a language without accents, in which `#` separates the words."""
    written, tokens = utterance.as_written(), list[str]()
    for word, first in zip(written.words, written.word_edges, strict=False):
        tokens.append("^" if not first else "_" if first in written.pauses else "#")
        tokens += [phone.symbol for phone in word.phones]
    return [*tokens, "$"]


def to_line(name: str, utterance: Utterance) -> str:
    return " ".join([name, *to_tokens(utterance)])


def token_durations(tokens: Sequence[str], utterance: Utterance, frames: Sequence[int]) -> list[int]:
    """Return the frames of each token, given the `frames` of each timed phone.

    A final 0 stands for the end-of-sentence token that ESPnet adds. `^`, `_` and the last mark take the silences, and
    other marks last no time. A trusted label may differ from the alignment in a reading or a pause; the frames of such
    a stretch are shared among its tokens, so that the sum is the same.
    """
    sounds = {i: _sound(token, i == len(tokens) - 1) for i, token in enumerate(tokens)}
    places = [i for i, sound in sounds.items() if sound]
    written, heard = [sounds[i] for i in places], [kana.voiced(phone.symbol) for phone in utterance.timed_phones()]
    durations = [0] * (len(tokens) + 1)
    for kind, start, stop, heard_start, heard_stop in aligned(written, heard):
        takers, counts = places[start:stop] or [places[max(start - 1, 0)]], frames[heard_start:heard_stop]
        if kind != "equal":
            counts = [(sum(counts) + i) // len(takers) for i in range(len(takers))]
        for place, count in zip(takers, counts, strict=True):
            durations[place] += count
    return durations


def _sound(token: str, is_last: bool) -> str | None:
    if token in ("^", "$") or (token == "?" and is_last):
        return SILENCE
    return PAUSE if token == "_" else None if token in ("[", "]", "#", "?") else kana.voiced(token)


def from_tokens(tokens: Iterable[str]) -> Utterance:
    """Parse prosody tokens into an utterance that has all its morae in one word.

    This also reads jsut-label's dialect, in which `?` may mark any phrase and does not end the line.
    """
    morae: list[Mora] = []
    onset: list[str] = []
    marks: dict[str, set[int]] = {mark: set() for mark in "^[]#_?$"}
    for token in tokens:
        if token in marks and not onset:
            marks[token].add(len(morae) - (token in "]?"))
            continue
        onset.append(token)
        if token in kana.MORA_ENDS or len(onset) > 1:
            if (mora := kana.from_phones(onset)) is None:
                break
            morae.append(mora)
            onset = []
    if onset:
        raise InputError(f'"{" ".join(onset)}" is not a mora; write Open JTalk\'s phones and the marks ^ [ ] # _ ? $')
    return from_marks(morae, marks)
