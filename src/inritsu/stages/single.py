"""Labelling one recording that is in no corpus: making a record of it, and passing that to the runner."""

from collections.abc import Callable
from dataclasses import replace

from inritsu.arrays import Floats
from inritsu.errors import InputError
from inritsu.findings import describe
from inritsu.measures.spoken_language import other_language
from inritsu.record import Record
from inritsu.signal.audio import RATE
from inritsu.stages.runner import label_record
from inritsu.workspace.models import Models
from inritsu.workspace.tiers import CHECK, FAILED_TEXT, ORIGINAL, ORIGINAL_RATE, RECOGNISED, SAMPLES, left_out


def with_audio(read: Callable[[int], Floats], own_rate: float) -> Record:
    """Make a record of a recording, given a function that reads its samples at any rate."""
    samples, rate = read(RATE), round(own_rate)
    record = Record("", duration=round(len(samples) / RATE, 6)).with_tier(SAMPLES, samples)
    return record.with_tier(ORIGINAL, samples if rate == RATE else read(rate)).with_tier(ORIGINAL_RATE, rate)


def label_recording(
    models: Models, record: Record, what: str, text: str | None, speaker: str | None, recogniser: str
) -> Record:
    """Label a recording, which errors call `what`. With no text, `recogniser` or the default one writes it."""
    models.fetch_encoder()
    if speaker:
        models.require_speaker(speaker)
    record = replace(record, speaker=speaker or models.likely_speaker(record[SAMPLES]), text=text or "")
    if text is None:
        record = _recognised(record, models, recogniser, what)
    record = label_record(record, models)

    if FAILED_TEXT in record:
        raise InputError(record[FAILED_TEXT])
    checks = [record[CHECK]] if CHECK in record else []
    if not all(check.has_speech for check in checks):
        raise InputError(f"{what}: no speech was heard in it; check that it is the right recording")
    if reason := left_out(record):
        raise InputError(f"{what}: {describe(other_language(checks, models.language)) or reason}")
    return record


def _recognised(record: Record, models: Models, recogniser: str, what: str) -> Record:
    from inritsu.asr.store import chosen
    from inritsu.corpus.recognition.transcriber import loaded_transcriber

    transcriber = loaded_transcriber(models, chosen(recogniser))
    try:
        text, mark = transcriber.recording(record[SAMPLES])
    except InputError as error:
        raise InputError(f"{what}: {error}") from None
    return replace(record, text=text).with_tier(RECOGNISED, (text, *mark))
