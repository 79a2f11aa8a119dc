"""What stages 2 to 5 wrote, as records for the models."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path

import numpy as np

from inritsu.accent.contour import Speech
from inritsu.errors import InputError
from inritsu.hmm.adaptation import apply_affine
from inritsu.kaldi.archive import archive_writer, read_scp
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.step import Job
from inritsu.kaldi.tables import Table
from inritsu.languages import get_language
from inritsu.signal.cepstra import cmvn_affine
from inritsu.utterance import Utterance, phrases_from_marks

LABEL_ARCHIVES = ("boundary.scp", "accent.scp", "question.scp", "confidence.scp")


class SpeechTable(Mapping[str, Speech]):
    """The utterances that have both an alignment and F0."""

    def __init__(self, data: DataDir, ali: Path) -> None:
        self._data, self._utterances = data, Table(ali / "utterances", Utterance.from_json)
        self._f0, self._cepstra, self._cmvn = (read_scp(data.path / f"{name}.scp") for name in ("f0", "feats", "cmvn"))
        self._keys = [key for key in self._utterances if key in self._f0 and key in data.speaker]

    def __getitem__(self, key: str) -> Speech:
        speaker = self._data.speaker[key]
        energy = apply_affine(cmvn_affine(self._cmvn[speaker]), self._cepstra[key])[:, 0]
        return Speech(self._utterances[key], speaker, self._f0[key], energy)

    def __iter__(self) -> Iterator[str]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)


class LabelledTable(Mapping[str, Utterance]):
    """The aligned utterances with the phrases of the label archives."""

    def __init__(self, ali: Path, labels: Path) -> None:
        self._utterances = Table(ali / "utterances", Utterance.from_json)
        self._archives = [read_scp(labels / name) for name in LABEL_ARCHIVES]
        self._keys = [key for key in self._archives[0] if key in self._utterances]

    def __getitem__(self, key: str) -> Utterance:
        utterance = self._utterances[key]
        boundary, accent, question, confidence = (archive[key] for archive in self._archives)
        starts, nuclei, rises = (set(np.flatnonzero(marks).tolist()) for marks in (boundary, accent, question))
        if len(boundary) != len(utterance.morae) or set(np.flatnonzero(boundary == 2).tolist()) != utterance.pauses:
            raise InputError("its accents are for an earlier alignment; run again from stage 5")
        phrases = phrases_from_marks(len(boundary), starts, nuclei, utterance.pauses, rises)
        return utterance.with_phrases(
            phrase._replace(confidence=round(float(p), 4)) for phrase, p in zip(phrases, confidence, strict=True)
        )

    def __iter__(self) -> Iterator[str]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)


@contextmanager
def label_writer(folder: Path, job: Job) -> Iterator[Callable[[str, Utterance], None]]:
    """Write one job's part of the label archives. A phrase with no confidence is a trusted one."""
    with ExitStack() as stack:
        writers = [stack.enter_context(archive_writer(job.output(folder / name))) for name in LABEL_ARCHIVES]

        def write(key: str, utterance: Utterance) -> None:
            boundary, accent, question = np.zeros((3, len(utterance.morae)), int)
            for phrase in utterance.phrases:
                boundary[phrase.start] = 1 + phrase.after_pause
                question[phrase.stop - 1] = phrase.question
                if phrase.nucleus:
                    accent[phrase.start + phrase.nucleus - 1] = 1
            confidence = np.array([1.0 if p.confidence is None else p.confidence for p in utterance.phrases])
            for writer, array in zip(writers, (boundary, accent, question, confidence), strict=True):
                writer(key, array)

        yield write


def labeller_path(folder: Path, data: DataDir, speaker: str) -> Path:
    return folder / "speakers" / f"{speaker}.npz" if len(data.speakers) > 1 else folder / "model.npz"


def finished(data: DataDir, ali: Path, labels: Path) -> Mapping[str, Utterance]:
    """The utterances after stage 5: with their accents if the language has any, and otherwise as aligned."""
    if get_language(data.language).has_accents:
        return LabelledTable(ali, labels)
    return Table(ali / "utterances", Utterance.from_json)
