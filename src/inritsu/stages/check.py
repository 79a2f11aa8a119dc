"""The end of stage 3: leaving out transcripts that are not those of their recordings, and suggesting better ones."""

import os
import sys
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from inritsu.errors import InputError
from inritsu.kaldi.tables import write_table
from inritsu.record import Record
from inritsu.stages.align import aligning_inputs
from inritsu.stages.analyse import text_inputs
from inritsu.stages.digests import Digests
from inritsu.stages.failures import require_most
from inritsu.stages.mispairing import Mispairing, warnings_from_lengths
from inritsu.stages.work import Step, Task
from inritsu.workspace.tiers import ALIGNED, CHECK, FAILED_ALIGNMENT, REJECTED, SAMPLES, WORDING

if TYPE_CHECKING:
    from inritsu.corpus.recognition.transcriber import Transcriber


class Reject(Task):
    """Rejects transcripts that belong to other recordings or fit too badly, and stops the run if most do not fit.

    What the user has vouched for stays. In a language with no shipped model, it only warns.
    """

    name, place, needs = "reject", "ali", (ALIGNED,)

    def __call__(self, group: str, keys: Sequence[str]) -> None:
        records, config, limit = self.records, self.models.align_config, float(self.models.settings.max_left_out)
        reasons, fault = {}, None
        if records.table(CHECK):
            found = Mispairing(records, self.models.language)
            reasons, warnings = found.below(config.min_fit), found.shifts()
            if config.on_mismatch == "leave-out":
                reasons, fault = reasons | found.reasons(), found.fault_of_most(limit)
        else:
            warnings = list(warnings_from_lengths(records))
        reasons = {key: reason for key, reason in reasons.items() if not records.bare[key].is_vouched_for}
        write_table(REJECTED.path(self.workspace), reasons)
        if fault:
            raise InputError(fault)
        for warning in warnings:
            print(f"warning: {warning}", file=sys.stderr)
        failures = dict(records.table(FAILED_ALIGNMENT)) | reasons
        require_most(len(set(keys) - reasons.keys()), failures.values(), limit)


class SuggestWording(Step):
    """Gives a suspect transcript the recogniser's wording as a suggestion, if that fits and there is a recogniser."""

    name, place = "suggest_wording", "wording"
    needs, reads, gives = (ALIGNED, CHECK), (SAMPLES, REJECTED), (WORDING,)
    isolate, records_per_job = True, 1

    @property
    def applies(self) -> bool:
        named = self.models.settings.asr or os.environ.get("INRITSU_ASR")
        return named != "none" and self.models.language.has_model

    def wants(self, record: Record) -> bool:
        from inritsu.asr.vad import LONGEST

        check = record[CHECK]
        is_suspect = check.suspect and not check.recogniser and REJECTED not in record
        return is_suspect and record.duration <= LONGEST and self._has_recogniser

    def inputs(self, digests: Digests) -> object:
        from inritsu.asr.store import chosen

        names = digests.file(self.workspace.conf / "names.txt")
        return chosen(self.models.settings.asr), names, text_inputs(self.models, digests), aligning_inputs(self.models)

    def inputs_of(self, record: Record, digests: Digests) -> object:
        return record.text

    @cached_property
    def _has_recogniser(self) -> bool:
        """Whether there is a recogniser. One that the user has not named is never downloaded for a mere suggestion."""
        from inritsu.asr import store

        if self.models.settings.asr:
            return True
        return store.is_installed() and (bool(os.environ.get("INRITSU_ASR")) or store.is_at_hand(store.DEFAULT))

    @cached_property
    def _transcriber(self) -> "Transcriber | None":
        from inritsu.asr.store import chosen
        from inritsu.corpus.recognition.transcriber import Transcriber, loaded_transcriber

        source = chosen(self.models.settings.asr)
        if self.is_in_memory:
            return loaded_transcriber(self.models, source)
        return Transcriber(self.models.ready_for_text(), source)

    def load(self) -> None:
        from inritsu.asr.store import chosen
        from inritsu.asr.whisper import has_gpu
        from inritsu.corpus.recognition.requirements import prepare_recogniser

        if self.is_in_memory:
            return
        try:
            prepare_recogniser(self.models.language, chosen(self.models.settings.asr), self.models.conf)
        except InputError as error:
            print(f"note: no wording is suggested for the suspect transcripts: {error}")
            self._transcriber = None
            return
        if has_gpu():
            self.isolate, self.records_per_job = False, sys.maxsize  # CUDA does not survive a fork

    def __call__(self, record: Record) -> Record:
        if self._transcriber is None:
            raise InputError("there is no recogniser")  # so that the next run tries again
        text = self._transcriber.fitting(record[SAMPLES])
        return record.with_tier(WORDING, text) if text and text != record.text else record
