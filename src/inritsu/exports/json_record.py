"""A record as a line of out/labels.jsonl has it."""

from typing import Any

from inritsu.findings import KINDS
from inritsu.formats.events import unscripted
from inritsu.languages import Language
from inritsu.record import Record
from inritsu.text.edits import as_said
from inritsu.workspace.tiers import ACOUSTIC_MODEL, CHECK, finished


def to_dict(record: Record, language: Language) -> dict[str, Any]:
    """Words and phrases are spans of morae, and each phone names its mora. Times are in seconds."""
    labelled, check = finished(record), record.get(CHECK)
    utterance, events = labelled.as_written(), unscripted(labelled)
    edges, morae = utterance.word_edges, utterance.morae

    def span(start: int, stop: int) -> dict[str, object]:
        return {"start": morae[start].start, "end": morae[stop - 1].end, "morae": [start, stop]}

    return {
        "id": record.id,
        "speaker": record.speaker,
        "text": as_said(record.text, labelled),
        "duration": utterance.duration,
        "fit": check.fit if check else None,
        "heard": list(check.phones) if check else None,
        "acoustic_model": record.get(ACOUSTIC_MODEL) or "",
        "recogniser": (check and check.recogniser) or None,
        "measures": {name: value for name, value in record.measures.items() if name != "fit"},
        "findings": [
            {"kind": finding.kind, "start": finding.start, "end": finding.end, "message": finding.sentence()}
            for finding in (one.within(utterance.duration) for one in record.findings)
            if KINDS[finding.kind].topic != "remark"
        ],
        "breath_groups": [span(group[0].start, group[-1].stop) for group in utterance.breath_groups],
        "phrases": [span(phrase.start, phrase.stop) | language.phrase_fields(phrase) for phrase in utterance.phrases],
        "words": [
            {"text": word.surface, "lemma": word.lemma, "pos": list(word.pos), "accent": word.accent}
            | span(*edges[i : i + 2])
            for i, word in enumerate(utterance.words)
        ],
        "morae": [
            {"text": mora.text, "start": mora.start, "end": mora.end} | fields
            for mora, fields in zip(morae, language.mora_fields(utterance), strict=True)
        ],
        "phones": [
            {"phone": phone.symbol, "start": phone.start, "end": phone.end, "mora": mora}
            for mora, phone in utterance.segments()
            if phone.end > phone.start
        ],
    } | ({"events": [event._asdict() | {"accepted": accepted} for event, accepted in events]} if events else {})
