"""The start of stage 6: giving each finished record its measures and findings."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from inritsu.arrays import Floats
from inritsu.corrections.fingerprint import subfingerprints
from inritsu.kaldi.tables import write_table
from inritsu.measures import measured
from inritsu.measures.audio_faults import usual_values, values_of
from inritsu.measures.company import speech_seconds
from inritsu.measures.repeats import find_duplicates, repeats
from inritsu.measures.transcript_fit import usual_misfit
from inritsu.record import Record
from inritsu.signal import audio, quality
from inritsu.speakers.embedding import shipped_model
from inritsu.speakers.grouping import Clips
from inritsu.speakers.profiles import SpeakerProfile
from inritsu.stages.digests import Digests
from inritsu.stages.work import Step, Task, Work
from inritsu.workspace import tiers
from inritsu.workspace.tiers import (
    CHECK,
    DAMAGE,
    EMBEDDING,
    FINDINGS,
    FINGERPRINT,
    MEASURES,
    MISFIT,
    REFINED,
    REPEATS,
    SAMPLES,
    SIGNAL,
    USUAL_MISFIT,
    StoredTier,
)

_NAMED = 3  # speakers that a note names


class OfFinished(Work):
    """Work on the records that have come through every stage that their language has, up to stage 5."""

    @property
    def needs(self) -> tuple[StoredTier[Any], ...]:  # type: ignore[override]
        return (REFINED, *(tiers.STORED[name] for name in self.models.language.label_tiers))


class MeasureAudio(Step):
    """Takes all that depends on a record's audio alone, so that no edit of a text or a label has it read again."""

    name, place = "measure_audio", "export"
    reads, gives = (SAMPLES,), (SIGNAL, EMBEDDING, FINGERPRINT)
    records_per_job = 100

    def wants(self, record: Record) -> bool:
        return REFINED in record and not (self.is_in_memory and SIGNAL in record)

    def load(self) -> None:
        shipped_model()

    def __call__(self, record: Record) -> Record:
        samples, values = record[SAMPLES], quality.signal_measures(*self._original(record))
        record = record.with_tier(SIGNAL, values).with_tier(EMBEDDING, shipped_model()(samples))
        return record if self.is_in_memory else record.with_tier(FINGERPRINT, subfingerprints(samples))

    def _original(self, record: Record) -> tuple[Floats, int]:
        """Return the samples at the recording's own rate, and that rate."""
        if self.is_in_memory and tiers.ORIGINAL in record:
            return record[tiers.ORIGINAL], record[tiers.ORIGINAL_RATE]
        rate = audio.RATE if self.is_in_memory else audio.sampling_rate(record.audio)
        return record[SAMPLES] if rate == audio.RATE else audio.read_audio(record.audio, rate), rate


class FindUsualMisfit(OfFinished, Task):
    """Finds how well the corpus's transcripts usually fit, for a language in which no shipped model checks them."""

    name, place = "usual_misfit", "export"

    def __call__(self, group: str, keys: Sequence[str]) -> None:
        unchecked = [] if self.records.table(CHECK) else keys
        usual = USUAL_MISFIT.encode(usual_misfit(self.records[key][MISFIT] for key in unchecked)).decode()
        write_table(USUAL_MISFIT.path(self.workspace), dict.fromkeys(unchecked, usual))


class ProfileSpeakers(Task):
    """Finds what is usual for each speaker: the quality of their recordings, and their voice."""

    name, place, needs = "profile_speakers", "export", (REFINED, SIGNAL, EMBEDDING)

    def inputs(self, group: str, keys: Sequence[str], digests: Digests) -> object:
        return digests.corpus(keys, DAMAGE, *self.needs)

    def products(self, group: str) -> Sequence[Path]:
        return [self.workspace.speaker_profiles]

    def __call__(self, group: str, keys: Sequence[str]) -> None:
        profiles = {name: self._profile(own).to_json() for name, own in self.records.data.by_speaker(keys).items()}
        write_table(self.workspace.speaker_profiles, profiles)

    def _profile(self, keys: Sequence[str]) -> SpeakerProfile:
        records = (self.records[key] for key in keys)
        values, embeddings, seconds = zip(
            *((values_of(x), x[EMBEDDING], speech_seconds(x)) for x in records), strict=True
        )
        return SpeakerProfile.of(usual_values(values), Clips(np.array(embeddings), np.array(seconds)))


class FindRepeats(Task):
    """Finds the records that repeat the audio of another, or its sentence. The first id is the original."""

    name, place, needs = "find_repeats", "export", (FINGERPRINT,)

    def inputs(self, group: str, keys: Sequence[str], digests: Digests) -> object:
        return digests.corpus(keys, FINGERPRINT)

    def products(self, group: str) -> Sequence[Path]:
        return [REPEATS.path(self.workspace)]

    def __call__(self, group: str, keys: Sequence[str]) -> None:
        keys, ids = self.records.data.in_id_order(keys), self.records.data.id
        duplicates = {
            ids[key]: ids[first] for key, first in find_duplicates(keys, self.records.table(FINGERPRINT)).items()
        }
        found = repeats({ids[key]: self.records.bare[key].text for key in keys}, duplicates)
        rows = {key: REPEATS.encode(found[ids[key]]).decode() for key in keys if ids[key] in found}
        write_table(REPEATS.path(self.workspace), rows)


class Measure(OfFinished, Step):
    name, place = "measure", "export"
    reads = (tiers.F0, CHECK, MISFIT, USUAL_MISFIT, tiers.WORDING, DAMAGE, SIGNAL, EMBEDDING, REPEATS)
    gives, failed = (MEASURES, FINDINGS), tiers.FAILED_MEASURES
    records_per_job = 200

    def inputs(self, digests: Digests) -> object:
        return self.models.language.code

    def inputs_of(self, record: Record, digests: Digests) -> object:
        return record.speaker, self.models.speaker_profiles.get(record.speaker)

    def __call__(self, record: Record) -> Record:
        return measured(record, self.models)


class NoteRecordings(Task):
    """Says which measures could not be taken, and which speakers seem to be several."""

    name, place, needs = "note_recordings", "export", (MEASURES,)

    def __call__(self, group: str, keys: Sequence[str]) -> None:
        if keys and self.records[keys[0]].measures["music"] is None:
            print("note: without the pretrained encoder, music, reverberation and other_voice are not measured")
        mixed = [(name, one.voices) for name, one in self.models.speaker_profiles.items() if one.voices > 1]
        if mixed:
            named = ", ".join(f'"{name}" seems to be {voices} different speakers' for name, voices in mixed[:_NAMED])
            more = f", and {len(mixed) - _NAMED} more are mixed" if mixed[_NAMED:] else ""
            remedy = "check the clips that do not sound like their speaker"
            if len(self.models.speaker_profiles) == 1 and not self.models.settings.finds_speakers:
                remedy = "to tell them apart, give --speakers auto, or set speakers=auto in run.sh"
            print(f"warning: the speaker {named}{more}; {remedy}", file=sys.stderr)
