"""Stage 3: getting an aligner, adapting it to each speaker, and aligning each record with it."""

import shutil
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from inritsu.align.aligner import Aligner, Clip
from inritsu.align.neural.features import STEP, STEP_SECONDS
from inritsu.errors import InputError
from inritsu.hmm.topology import POSITIONS
from inritsu.kaldi.step import each, sample
from inritsu.kaldi.tables import write_table
from inritsu.quality.head import shipped_head
from inritsu.record import Record
from inritsu.signal.quality import snr_by_pauses
from inritsu.stages.aligner_training import given_model, learnable, make_aligner
from inritsu.stages.digests import Digests
from inritsu.stages.executor import require
from inritsu.stages.work import Step, Task
from inritsu.storage.files import printable
from inritsu.storage.pretrained import cache_of
from inritsu.utterance import Utterance
from inritsu.workspace.models import Models
from inritsu.workspace.tiers import (
    ACOUSTIC_MODEL,
    ALIGNED,
    CEPSTRA,
    CHECK,
    DAMAGE,
    FAILED_ALIGNMENT,
    MISFIT,
    RECOGNISED,
    SAMPLES,
    STATES,
    TRANSCRIPT,
    mark_of,
)
from inritsu.workspace.utterances import clip_of, cmvn_of

_ADAPTATION_SECONDS = 120  # of each speaker


class FetchEncoder(Task):
    """Downloads the pretrained encoder if this machine has none, before any job needs it."""

    name, place = "fetch_encoder", "aligner"

    def __call__(self, group: str, keys: Sequence[str]) -> None:
        if self.models.language.has_model and self.models.align_config.encoder != "none" and not _encoders():
            self.models.fetch_encoder()


class TrainAligner(Task):
    """Puts the aligner into the recipe: the shipped network, or Rendel's, trained on a sample of the corpus."""

    name, place, needs = "train_aligner", "aligner", (TRANSCRIPT, CEPSTRA)
    trains = on_cluster = True
    threads = 2

    def inputs(self, group: str, keys: Sequence[str], digests: Digests) -> object:
        files = [given_model(self.models), *sorted(self.workspace.conf.glob("phones/*.txt"))]
        segmented = [segmentation(self.records.bare[key], self.models, digests) for key in keys]
        return aligning_inputs(self.models), digests.files(files), segmented, digests.corpus(keys, *self.needs)

    def products(self, group: str) -> Sequence[Path]:
        return [self.workspace.aligner_model, self.workspace.aligner / "phones.txt"]

    def load(self) -> None:
        self.models.fetch_encoder()

    def __call__(self, group: str, keys: Sequence[str]) -> None:
        aligner, on_the_way = make_aligner(self.models, self.records, keys, self.threads)
        shutil.rmtree(folder := self.workspace.aligner / "steps", ignore_errors=True)
        for name, one in on_the_way.items():
            one.save(folder / f"{name.lower().replace(' ', '_')}.npz")
        write_table(self.workspace.aligner / "phones.txt", aligner.phones.index)
        aligner.save(self.workspace.aligner_model)


class Adapt(Task):
    """Adapts the aligner to each speaker, on a sample of their speech."""

    name, place, needs = "adapt", "ali", (TRANSCRIPT, CEPSTRA)
    trains = on_cluster = True

    def groups(self) -> Mapping[str, Sequence[str]]:
        require(3, self.workspace.aligner_model)
        speakers = self.records.data.by_speaker(self.records.having(*self.needs))
        return {name: sample(learnable(self.records, keys), _ADAPTATION_SECONDS) for name, keys in speakers.items()}

    def inputs(self, group: str, keys: Sequence[str], digests: Digests) -> object:
        segmented = [segmentation(self.records.bare[key], self.models, digests) for key in keys]
        models = aligning_inputs(self.models), digests.file(self.workspace.aligner_model)
        return models, digests.array(self.models.cmvn(group)), segmented, digests.corpus(keys, *self.needs, SAMPLES)

    def products(self, group: str) -> Sequence[Path]:
        return [self.workspace.adaptation(group)]

    def load(self) -> None:
        _ = self.models.aligner

    def __call__(self, group: str, keys: Sequence[str]) -> None:
        aligner, cmvn = self.models.aligner, self.models.cmvn(group)
        if cmvn is None:
            raise InputError(f'{self.workspace.data / "cmvn.scp"} lacks the speaker "{group}"; run ./run.sh --stage 2')

        def prepared(key: str) -> Clip:
            aligner.prepare(clip := clip_of(self.records[key], self.models))
            return clip

        clips = [clip for _, clip in each(keys if aligner.adapts else (), prepared)]  # aligning lists those that fail
        aligner.adapt(clips, cmvn).save_adaptation(self.workspace.adaptation(group))


class Align(Step):
    """Aligns a record, choosing its pauses and readings from the audio, and checks its transcript and its sound."""

    name, place = "align", "ali"
    needs, reads = (TRANSCRIPT, CEPSTRA), (SAMPLES, RECOGNISED)
    gives, failed = (ALIGNED, STATES, MISFIT, CHECK, ACOUSTIC_MODEL, DAMAGE), FAILED_ALIGNMENT
    stops_run = False  # `Reject` does, since it can tell the likely cause

    def inputs(self, digests: Digests) -> object:
        return aligning_inputs(self.models), digests.file(self.workspace.aligner_model)

    def inputs_of(self, record: Record, digests: Digests) -> object:
        adaptation = digests.file(self.workspace.adaptation(record.speaker))
        return adaptation, segmentation(record, self.models, digests)

    def load(self) -> None:
        _ = self.models.aligner

    def __call__(self, record: Record) -> Record:
        clip = clip_of(record, self.models)
        aligner = aligner_for(record, clip, self.models)
        if check := aligner.check(clip):
            mark = mark_of(record)
            record = record.with_tier(CHECK, check.as_recognised(mark.recogniser, mark.confidence) if mark else check)
        try:
            states, utterance, misfit = aligner.align(clip)
        except InputError as error:  # the check stays, to tell whose transcript this may be
            return record.with_tier(FAILED_ALIGNMENT, printable(str(error)))
        record = record.with_tier(ALIGNED, utterance).with_tier(MISFIT, misfit).with_tier(ACOUSTIC_MODEL, aligner.name)
        record = record.with_tier(DAMAGE, _damage(aligner, clip, utterance))
        return record.with_tier(STATES, states[:, 1] * POSITIONS + states[:, 3])


def _damage(aligner: Aligner, clip: Clip, utterance: Utterance) -> dict[str, float | None]:
    """Hear damage in the frames that the encoder gave for the alignment. With no encoder, only pauses show noise."""
    head = shipped_head()
    if (encoded := aligner.encoded(clip, head.encoder)) is not None:
        return head(clip.samples, encoded)._asdict()
    spoken = np.zeros(len(clip.samples) // STEP, bool)
    for mora in utterance.morae:
        spoken[round(mora.start / STEP_SECONDS) : round(mora.end / STEP_SECONDS)] = True
    return {"snr": snr_by_pauses(clip.samples, spoken, STEP)}


def aligner_for(record: Record, clip: Clip, models: Models) -> Aligner:
    """Return the aligner as adapted to the record's speaker, or for a stranger to this one clip."""
    return models.aligner_of(record.speaker) or models.aligner.for_stranger(clip, cmvn_of(record, models))


def aligning_inputs(models: Models) -> object:
    """Return the settings that an alignment depends on. Those that only leave records out are not among them."""
    config = replace(models.align_config, min_fit=0, on_mismatch="keep")
    return models.language.code, config, models.features.cepstrum, _encoders()


def segmentation(record: Record, models: Models, digests: Digests) -> str:
    """Return the digest of the record's trusted phone times, or "" if it has none."""
    return digests.file(models.segmented.paths[record.key]) if models.is_segmented(record) else ""


def _encoders() -> list[str]:
    """Return the names of the encoders on this machine, since a run with none uses another model."""
    return sorted(path.name for path in cache_of("encoders").glob("*.onnx"))
