"""Trimming a clip to a margin of silence, with every time of its labels moved to match."""

from dataclasses import replace

import numpy as np

from inritsu.arrays import Floats
from inritsu.corrections.trusted import TRUSTED
from inritsu.exports.writers import Export
from inritsu.findings import Finding
from inritsu.signal.audio import read_audio
from inritsu.utterance import Mora, Phone, Utterance
from inritsu.workspace.tiers import ACOUSTIC_MODEL, CHECK, FINDINGS, MEASURES, REFINED

_FADE = 0.005  # seconds, so that a cut does not click
_DIGITS = 6
_UNTIMED = (ACOUSTIC_MODEL, CHECK, TRUSTED, MEASURES)  # the tiers of which the writers read no time


def kept_span(utterance: Utterance, margin: float) -> tuple[float, float]:
    """Return the start and end of the speech with at most `margin` seconds of silence around it.

    A sound that the transcript has a tag for counts as speech. Unscripted speech at either end is cut off whole.
    """
    tagged = [event for event in utterance.events if event.kind == "tag"]
    first = min([utterance.morae[0].start, *(event.start for event in tagged)])
    last = max([utterance.morae[-1].end, *(event.end for event in tagged)])
    start = max([0.0, first - margin, *(event.end for event in utterance.events if event.end <= first)])
    end = min([utterance.duration, last + margin, *(event.start for event in utterance.events if event.start >= last)])
    return start, end


def trimmed(one: Export) -> tuple[Export, Floats]:
    """Read a record's audio at the rate of its settings, and return its labels and samples within the margins."""
    rate = one.config.rate
    start, end = kept_span(one.utterance, one.config.margin)
    samples = _cut(read_audio(one.record.audio, rate), round(start * rate), round(end * rate), round(_FADE * rate))
    cuts = {"leading_silence": start, "trailing_silence": one.utterance.duration - end}
    silences = {name: max(had - cut, 0.0) for name, cut in cuts.items() if (had := one.record.measures.get(name))}
    return remeasured(_moved(one, start, len(samples) / rate), **silences), samples


def remeasured(one: Export, **measures: float) -> Export:
    """Replace the measures that the export has changed."""
    rounded = {name: round(value, 4) for name, value in measures.items()}
    return replace(one, record=one.record.with_tier(MEASURES, {**one.record.measures, **rounded}))


def _cut(samples: Floats, start: int, stop: int, fade: int) -> Floats:
    """Return samples[start:stop], faded at each end from which anything audible was cut."""
    kept = np.pad(samples, (0, max(stop - len(samples), 0)))[start:stop]  # a resampler may give a sample less
    ramp = np.linspace(0, 1, min(fade, len(kept)), dtype=np.float32)
    if start > fade:
        kept[: len(ramp)] *= ramp
    if len(samples) - stop > fade:
        kept[len(kept) - len(ramp) :] *= ramp[::-1]
    return kept


def _moved(one: Export, start: float, duration: float) -> Export:
    """Return the labels of the stretch that begins at `start` and lasts `duration`, with times counted from there."""

    def time(seconds: float) -> float:
        return min(max(round(seconds - start, _DIGITS), 0.0), duration)

    def mora(old: Mora) -> Mora:
        return old._replace(phones=tuple(Phone(symbol, time(a), time(b)) for symbol, a, b in old.phones))

    def finding(old: Finding) -> Finding:
        return old if old.start is None or old.end is None else old._replace(start=time(old.start), end=time(old.end))

    words = tuple(word._replace(morae=tuple(map(mora, word.morae))) for word in one.utterance.words)
    events = (event._replace(start=time(event.start), end=time(event.end)) for event in one.utterance.events)
    utterance = replace(one.utterance, words=words, duration=duration).with_events(events)
    record = replace(one.record, duration=duration, tiers=one.record.only(*_UNTIMED))
    record = record.with_tier(REFINED, utterance).with_tier(FINDINGS, list(map(finding, one.record.findings)))
    return replace(one, record=record)
