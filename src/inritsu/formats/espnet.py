"""ESPnet's `pyopenjtalk_prosody` tokens, the form of out/prosody.txt: `id ^ a [ m e o # k a [ u $`."""

from collections.abc import Iterable

from inritsu.errors import InputError
from inritsu.formats.kana_labels import from_marks
from inritsu.text.ja import kana
from inritsu.utterance import Mora, Utterance


def to_tokens(utterance: Utterance) -> list[str]:
    tokens = []
    for phrase in utterance.phrases:
        tokens.append("^" if not phrase.start else "_" if phrase.after_pause else "#")
        for position, mora in enumerate(utterance.morae[phrase.start : phrase.stop], 1):
            tokens += [kana.voiced(phone.symbol) for phone in mora.phones]
            if position < phrase.length and position in (phrase.nucleus, 1):
                tokens.append("]" if position == phrase.nucleus else "[")
    return [*tokens, "?" if utterance.phrases[-1].question else "$"]


def to_line(name: str, utterance: Utterance) -> str:
    return " ".join([name, *to_tokens(utterance)])


def from_tokens(tokens: Iterable[str]) -> Utterance:
    """Also reads jsut-label's dialect, where `?` marks any phrase and does not end the line. All is one word."""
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
