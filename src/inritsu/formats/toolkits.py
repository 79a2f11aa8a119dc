"""Labels as TTS toolkits take them: tones for Style-Bert-VITS2, durations for FastSpeech 2, and JSON."""

import json
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

import numpy as np

from inritsu.arrays import Floats, Ints
from inritsu.formats import hts
from inritsu.formats.events import unscripted
from inritsu.text.edits import as_said
from inritsu.text.ja import kana
from inritsu.utterance import Utterance


@dataclass(frozen=True)
class ExportConfig:
    flat_type: Literal["length", "zero"]
    phrases: Literal["labelled", "separated", "combined"]
    dialect: hts.Dialect
    frame_shift: float
    rate: int
    hop: int
    centred: bool
    sbv2_wavs: str
    ljspeech_wavs: bool = True

    def __post_init__(self) -> None:
        if not (self.rate and self.hop):
            raise ValueError("--rate and --hop must be above 0")
        if 0 < self.frame_shift < 1:
            raise ValueError("--frame-shift is in milliseconds, so it must be at least 1, or 0 for none")


def on_frames(utterance: Utterance, config: ExportConfig) -> Utterance:
    """With every time a multiple of the frame shift, if there is one, and no phone empty unless frames are too few."""
    if not (shift := round(config.frame_shift * hts.TICKS / 1000)):
        return utterance
    starts = np.array([phone.start for phone in utterance.timed_phones()[1:]]) * hts.TICKS / shift
    frames = _parted(np.rint(starts), total=round(utterance.duration * hts.TICKS) // shift)
    edges = (frames * shift / hts.TICKS).tolist()
    return replace(utterance.retimed(edges), duration=edges[-1])


def phones_and_tones(utterance: Utterance) -> list[tuple[str, int]]:
    """Style-Bert-VITS2's: 1 for a high phone, `q` for ッ, a comma for a pause, and `_` at both ends."""
    pairs = [("_", 0)]
    for phrase in utterance.phrases:
        for mora, high in zip(utterance.morae[phrase.start : phrase.stop], phrase.tones, strict=True):
            pairs += [("q" if phone.symbol == "cl" else kana.voiced(phone.symbol), int(high)) for phone in mora.phones]
        if phrase.stop == len(utterance.morae) or phrase.stop in utterance.pauses:
            pairs.append(("?" if phrase.question else "," if phrase.stop < len(utterance.morae) else ".", 0))
    return [*pairs, ("_", 0)]


def frame_durations(utterance: Utterance, config: ExportConfig) -> list[int]:
    """Frames of each timed phone. They sum to the number of frames, and none is empty unless there are too few."""
    phones = utterance.timed_phones()
    total = round(utterance.duration * config.rate) // config.hop + config.centred
    # A centred frame k is at k hops, so it belongs to the phone that is sounding then.
    starts = np.array([phone.start for phone in phones[1:]]) * config.rate / config.hop
    edges = np.ceil(starts - 1e-9) if config.centred else np.rint(starts)
    return np.diff(_parted(edges, total)).tolist()


def _parted(edges: Floats, total: int) -> Ints:
    """0, the edges between phones, and `total`, all in frames, moved so that each phone has one if there are enough."""
    phones = len(edges) + 1
    least = 1 if total >= phones else 0
    needed = least * np.arange(1, phones)
    spare = np.maximum.accumulate(np.clip(edges - needed, 0, total - least * phones))
    return np.array([0, *(spare + needed), total], int)


class Origin(NamedTuple):
    """How an utterance came by its labels."""

    acoustic_model: str
    fit: float | None = None
    heard: tuple[str, ...] | None = None  # the phones, with no transcript
    recogniser: str = ""  # that wrote its text, if one did


def to_json(name: str, speaker: str, text: str, utterance: Utterance, accented: bool, origin: Origin) -> str:
    return json.dumps(to_record(name, speaker, text, utterance, accented, origin), ensure_ascii=False)


def to_record(
    name: str, speaker: str, text: str, utterance: Utterance, accented: bool, origin: Origin
) -> dict[str, Any]:
    """Words and phrases are spans of morae, and each phone names its mora. Times are in seconds."""
    text, events = as_said(text, utterance), unscripted(utterance)
    utterance = utterance.as_written()
    edges, morae = utterance.word_edges, utterance.morae
    tones = [{"high": tone} if accented else {} for phrase in utterance.phrases for tone in phrase.tones]

    def span(start: int, stop: int) -> dict[str, object]:
        return {"start": morae[start].start, "end": morae[stop - 1].end, "morae": [start, stop]}

    def accent(nucleus: int, question: bool, confidence: float | None) -> dict[str, object]:
        return {"type": nucleus, "question": question, "confidence": confidence} if accented else {}

    return {
        "id": name,
        "speaker": speaker,
        "text": text,
        "duration": utterance.duration,
        "fit": origin.fit,
        "heard": origin.heard,
        "acoustic_model": origin.acoustic_model,
        "recogniser": origin.recogniser or None,
        "breath_groups": [span(group[0].start, group[-1].stop) for group in utterance.breath_groups],
        "phrases": [span(p.start, p.stop) | accent(p.nucleus, p.question, p.confidence) for p in utterance.phrases],
        "words": [
            {"text": word.surface, "lemma": word.lemma, "pos": word.pos, "accent": word.accent}
            | span(*edges[i : i + 2])
            for i, word in enumerate(utterance.words)
        ],
        "morae": [
            {"text": m.text, "start": m.start, "end": m.end} | tone for m, tone in zip(morae, tones, strict=True)
        ],
        "phones": [
            {"phone": phone.symbol, "start": phone.start, "end": phone.end, "mora": mora}
            for mora, phone in utterance.segments()
            if phone.end > phone.start
        ],
    } | ({"events": [event._asdict() | {"accepted": accepted} for event, accepted in events]} if events else {})
