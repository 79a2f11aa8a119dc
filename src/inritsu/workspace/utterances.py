"""Records as the models take them: clips for the aligner, speech for the labellers, and finished utterances."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path

from inritsu.accent.contour import Speech
from inritsu.align.aligner import Clip
from inritsu.arrays import Floats
from inritsu.errors import InputError
from inritsu.record import Record
from inritsu.utterance import FRAME_SHIFT, Utterance
from inritsu.workspace.models import Models
from inritsu.workspace.paths import Workspace
from inritsu.workspace.records import Records
from inritsu.workspace.tiers import BOUNDARY, CEPSTRA, F0, REFINED, SAMPLES, TRANSCRIPT, finished

_LENGTH_TOLERANCE = 0.15  # seconds between a recording and its cepstra


def clip_of(record: Record, models: Models) -> Clip:
    """Return the record as an aligner takes it, held to its trusted phone times if it has any."""

    def cepstra() -> Floats:
        if abs(len(record[CEPSTRA]) * FRAME_SHIFT - record.duration) > _LENGTH_TOLERANCE:
            raise InputError("its features are not those of its recording at 5 ms; run again from stage 2")
        return record[CEPSTRA]

    clip = Clip(record[TRANSCRIPT], record.duration, lambda: record[SAMPLES], cepstra)
    if models.is_segmented(record):
        clip.reference = partial(models.segmented.frames, record.key)
    return clip


def cmvn_of(record: Record, models: Models) -> Floats:
    """Return the transform that normalises the record's cepstra: its speaker's, or for a stranger its own."""
    from inritsu.signal.cepstra import cmvn_affine, cmvn_stats  # slow to import

    known = models.cmvn(record.speaker)
    return cmvn_affine(cmvn_stats(record[CEPSTRA])) if known is None else known


def speech_of(record: Record, models: Models) -> Speech:
    """Return the refined utterance with its F0 and energy, as a labeller takes it."""
    from inritsu.hmm.adaptation import apply_affine  # slow to import

    energy = apply_affine(cmvn_of(record, models), record[CEPSTRA])[:, 0]
    return Speech(record[REFINED], record.speaker, record[F0], energy)


def finished_keys(records: Records) -> list[str]:
    """Return the keys of the records that have come through stage 5, or through stage 4 if it has nothing to do."""
    return records.having(REFINED, BOUNDARY) if BOUNDARY.path(records.workspace).exists() else records.having(REFINED)


def finished_utterances(data: Path, refined: Path, accent: Path) -> Mapping[str, Utterance]:
    """Return the finished utterances in these folders by key, for the programs of later stages and experiments."""
    records = Records(Workspace.for_step(data=data, refined=refined, accent=accent))
    return records.view(finished, finished_keys(records))


def speech_table(data: Path, refined: Path) -> Mapping[str, Speech]:
    """Return the speech of the utterances in these folders by key, for experiments on the labellers."""
    workspace = Workspace.for_step(data=data, refined=refined)
    records = Records(workspace)
    return records.view(partial(speech_of, models=Models(workspace)), records.having(REFINED, F0))
