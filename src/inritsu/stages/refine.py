"""Stage 4: moving each boundary to where it most likely is, and writing the times and the readings that were heard."""

import sys
from collections.abc import Sequence
from pathlib import Path

from inritsu.align.aligner import TrustedTimes
from inritsu.align.config import RefineConfig
from inritsu.errors import InputError
from inritsu.formats import ctm
from inritsu.kaldi.step import each, sample
from inritsu.record import Record
from inritsu.stages.align import aligner_for, aligning_inputs, segmentation
from inritsu.stages.digests import Digests
from inritsu.stages.executor import require
from inritsu.stages.work import Step, Task
from inritsu.workspace.outputs import Outputs
from inritsu.workspace.tiers import ALIGNED, CEPSTRA, FAILED_REFINEMENT, REFINED, REJECTED, SAMPLES, TRANSCRIPT
from inritsu.workspace.utterances import clip_of


class TrainRefiner(Task):
    """Trains the boundary refiner on the records that have trusted times, if there are any and the aligner uses one."""

    name, place, needs, trains = "train_refiner", "refined", (ALIGNED,), True

    @property
    def on_cluster(self) -> bool:  # type: ignore[override]
        return bool(self.models.settings.segmented)

    def groups(self) -> dict[str, list[str]]:
        require(3, self.workspace.aligner_model)
        rejected = self.records.table(REJECTED)
        keys = (key for key in self.records.having(ALIGNED) if key not in rejected)
        return {"": [key for key in keys if self.models.is_segmented(self.records.bare[key])]}

    def inputs(self, group: str, keys: Sequence[str], digests: Digests) -> object:
        records = [self.records.bare[key] for key in keys]
        models = [self.workspace.aligner_model, *(self.workspace.adaptation(one.speaker) for one in records)]
        settings = self.models.config(RefineConfig, "refine.conf"), aligning_inputs(self.models)
        times = [segmentation(record, self.models, digests) for record in records]
        return settings, digests.files(models), times, digests.corpus(keys, ALIGNED, CEPSTRA, SAMPLES)

    def products(self, group: str) -> Sequence[Path]:
        return [self.workspace.refiner]

    def __call__(self, group: str, keys: Sequence[str]) -> None:
        self.workspace.refiner.unlink(missing_ok=True)
        if not keys:
            return
        self.models.forget_trained()

        def trusted(key: str) -> TrustedTimes:
            record = self.records[key]
            phones = self.models.segmented.matched(key, record[ALIGNED])
            return TrustedTimes(clip_of(record, self.models), phones, self.workspace.adaptation(record.speaker))

        config = self.models.config(RefineConfig, "refine.conf")
        sizes = {key: float(len(self.records[key][ALIGNED].timed_phones())) for key in keys}
        examples = (one for _, one in each(sample(sizes, config.max_boundaries), trusted))
        self.models.aligner.train_refiner(examples, config, self.workspace.refiner)


class Refine(Step):
    """Refines a record's boundaries. Trusted times are kept as they are."""

    name, place = "refine", "refined"
    needs, reads = (ALIGNED,), (TRANSCRIPT, CEPSTRA, SAMPLES)
    gives, failed = (REFINED,), FAILED_REFINEMENT
    records_per_job = 40

    def wants(self, record: Record) -> bool:
        return REJECTED not in record

    def inputs(self, digests: Digests) -> object:
        files = digests.files([self.workspace.aligner_model, self.workspace.refiner])
        return self.models.refine_config, aligning_inputs(self.models), files

    def inputs_of(self, record: Record, digests: Digests) -> object:
        return digests.file(self.workspace.adaptation(record.speaker)), segmentation(record, self.models, digests)

    def load(self) -> None:
        _ = self.models.aligner, self.models.refine_config

    def __call__(self, record: Record) -> Record:
        utterance, clip = record[ALIGNED], clip_of(record, self.models)
        if self.models.is_segmented(record):
            try:
                starts = [phone.start for phone in self.models.segmented.matched(record.key, utterance)]
                return record.with_tier(REFINED, utterance.retimed([*starts, utterance.duration]))
            except InputError as error:
                print(f"note: {error}", file=sys.stderr)
        aligner = aligner_for(record, clip, self.models)
        return record.with_tier(REFINED, aligner.refine(utterance, clip, self.models.refine_config))


class WriteCtm(Task):
    """Writes the times of the phones and the words, into out/phones.ctm and out/words.ctm."""

    name, place, needs = "write_ctm", "out", (REFINED,)

    def inputs(self, group: str, keys: Sequence[str], digests: Digests) -> object:
        return digests.corpus(keys, REFINED)

    def products(self, group: str) -> Sequence[Path]:
        return [self.workspace.out / "phones.ctm", self.workspace.out / "words.ctm"]

    def __call__(self, group: str, keys: Sequence[str]) -> None:
        out = Outputs(self.workspace.out, "ctm")
        for path, lines in zip(self.products(group), (ctm.phone_lines, ctm.word_lines), strict=True):
            records = self.records.in_id_order(keys)
            out.write_lines(path.name, (line for record in records for line in lines(record.id, record[REFINED])))


class ListHeardReadings(Task):
    """Counts the words that were heard with another reading than the dictionary's, into out/heard_readings.txt."""

    name, place, needs = "list_heard_readings", "out", (REFINED, TRANSCRIPT)

    @property
    def applies(self) -> bool:
        return self.models.language.readings is not None

    def inputs(self, group: str, keys: Sequence[str], digests: Digests) -> object:
        return digests.corpus(keys, *self.needs)

    def products(self, group: str) -> Sequence[Path]:
        return [self.workspace.out / "heard_readings.txt"]

    def __call__(self, group: str, keys: Sequence[str]) -> None:
        from inritsu.text.ja.heard import HeardReadings

        found, (path,) = HeardReadings(), self.products(group)
        for record in self.records.in_id_order(keys):
            found.add(record.id, record[TRANSCRIPT].likeliest(), record[REFINED].words)
        Outputs(self.workspace.out, "readings").write_lines(path.name, found.lines())
        if found:
            print(f"  readings unlike the dictionary's: {len(found)}, listed in {path}")
