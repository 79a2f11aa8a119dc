"""Stage 5 for Japanese: learning each speaker's accents, labelling phrases and nuclei, and listing what was heard."""

import shutil
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from inritsu.corrections.trusted import TRUSTED
from inritsu.errors import InputError
from inritsu.exports.writers import prosody_tokens
from inritsu.kaldi.step import each, sample
from inritsu.record import Record
from inritsu.stages.analyse import FindTrustedReadings
from inritsu.stages.digests import Digests
from inritsu.stages.work import Step, Task, Work
from inritsu.storage.files import as_id
from inritsu.utterance import Utterance
from inritsu.workspace.outputs import Outputs
from inritsu.workspace.tiers import (
    CEPSTRA,
    F0,
    FAILED_LABELS,
    PHRASE_TIERS,
    REFINED,
    SAMPLES,
    finished,
    with_phrases_of,
)
from inritsu.workspace.utterances import speech_of

if TYPE_CHECKING:
    from inritsu.accent.joint.labeller import Example
    from inritsu.accent.labellers import Labeller

_LABELLED_MINUTES = 60  # of records with trusted labels that a labeller learns from, at most
_SPEECH = (REFINED, F0, CEPSTRA)  # the tiers that a labeller listens to
_HEARD = "heard_accents"


class _OfAccents(Work):
    place = "accent"

    @property
    def applies(self) -> bool:
        return self.models.language.labeller == "accents"


class AdoptCorrections(_OfAccents, Task):
    """Takes in labels from Praat and from labels/ that were made since the run began."""

    name = "adopt_corrections"

    def __call__(self, group: str, keys: Sequence[str]) -> None:
        from inritsu.corrections.adoption import adopt_before_run

        self.workspace.labels.mkdir(exist_ok=True)
        for note in adopt_before_run(self.workspace):
            print(f"note: {note}")


class FindTrusted(FindTrustedReadings):
    """Finds the label, from --labels or from the user's corrections, that settles each record's accents."""

    name, place, tier = "find_trusted", "accent", TRUSTED


class _Training(_OfAccents, Task):
    """A labeller learns a voice from a sample of its records, and the accents of its words from all of them."""

    needs = _SPEECH
    trains = on_cluster = True

    @property
    def _has_several_speakers(self) -> bool:
        return len(self.records.data.speakers) > 1

    @property
    def _pooled(self) -> Path:
        """The labeller of all speakers, before it is given the words that each of them has."""
        return self.workspace.accent / "pooled.npz"

    def inputs(self, group: str, keys: Sequence[str], digests: Digests) -> object:
        scales = [digests.array(self.models.cmvn(speaker)) for speaker in self.records.data.by_speaker(keys)]
        return self.models.accent_config, scales, digests.corpus(keys, *_SPEECH, TRUSTED)

    def load(self) -> None:
        from inritsu.accent import labellers  # slow to import

        labellers.shipped()

    def _is_labelled(self, key: str) -> bool:
        return (trusted := self.records[key].get(TRUSTED)) is not None and trusted.is_whole

    def _examples(self, keys: Sequence[str]) -> Iterator["Example"]:
        """Records that cannot be read are passed over here, and listed when they are labelled."""
        from inritsu.text.ja.matching import project

        def example(key: str) -> "Example":
            speech = speech_of(record := self.records[key], self.models)
            return speech, project(record[TRUSTED].label, speech.utterance) if self._is_labelled(key) else None

        return (found for _, found in each(keys, example))

    def _sample(self, keys: Sequence[str]) -> list["Example"]:
        labelled = self.records.durations(filter(self._is_labelled, keys))
        others = self.records.durations(key for key in keys if key not in labelled)
        minutes = self.models.accent_config.train_minutes
        return list(self._examples(sample(labelled, 60 * _LABELLED_MINUTES) + sample(others, 60 * minutes)))


class TrainAccents(_Training):
    """Trains the labeller of the whole corpus."""

    name = "train_accents"

    def products(self, group: str) -> Sequence[Path]:
        return [self._pooled if self._has_several_speakers else self.workspace.labeller()]

    def __call__(self, group: str, keys: Sequence[str]) -> None:
        from inritsu.accent import labellers

        if not (examples := self._sample(keys)):
            raise InputError(f"no utterance can be learned from; {self.workspace.accent / 'log'} has the reasons")
        labeller = labellers.train(examples, self.models.accent_config)
        if not self._has_several_speakers:
            labeller = labellers.with_words_of(labeller, self._examples(keys))
            shutil.rmtree(self.workspace.labeller("any").parent, ignore_errors=True)
        labeller.save(self.products(group)[0])


class TrainSpeakers(_Training):
    """Adapts the labeller of the whole corpus to each of several speakers."""

    name = "train_speakers"

    def groups(self) -> Mapping[str, Sequence[str]]:
        return self.records.data.by_speaker(self.records.having(*_SPEECH)) if self._has_several_speakers else {}

    def inputs(self, group: str, keys: Sequence[str], digests: Digests) -> object:
        return super().inputs(group, keys, digests), digests.file(self._pooled)

    def products(self, group: str) -> Sequence[Path]:
        return [self.workspace.labeller(group)]

    def __call__(self, group: str, keys: Sequence[str]) -> None:
        from inritsu.accent import labellers

        config, examples = self.models.accent_config, self._sample(keys)
        pooled = labellers.load(self._pooled, config)
        labeller = labellers.train(examples, config, pooled) if examples else pooled
        labellers.with_words_of(labeller, self._examples(keys)).save(self.workspace.labeller(group))


class MergeWords(_Training):
    """Gives the labeller of the whole corpus the words that each of several speakers' labellers has learned."""

    name = "merge_words"

    def groups(self) -> Mapping[str, Sequence[str]]:
        return super().groups() if self._has_several_speakers else {}

    def _speakers_files(self, keys: Sequence[str]) -> list[Path]:
        return [self.workspace.labeller(speaker) for speaker in self.records.data.by_speaker(keys)]

    def inputs(self, group: str, keys: Sequence[str], digests: Digests) -> object:
        return digests.files([self._pooled, *self._speakers_files(keys)])

    def products(self, group: str) -> Sequence[Path]:
        return [self.workspace.labeller()]

    def __call__(self, group: str, keys: Sequence[str]) -> None:
        from inritsu.accent import labellers

        def load(path: Path) -> "Labeller":
            return labellers.load(path, self.models.accent_config)

        merged = labellers.with_words_from(load(self._pooled), map(load, self._speakers_files(keys)))
        merged.save(self.workspace.labeller())


class Label(_OfAccents, Step):
    """Labels a record's accent phrases and nuclei from its audio, except where a trusted label settles them."""

    name = "label"
    needs, reads, gives, failed = _SPEECH, (TRUSTED,), PHRASE_TIERS, FAILED_LABELS
    records_per_job = 40

    def inputs(self, digests: Digests) -> object:
        return self.models.accent_config

    def inputs_of(self, record: Record, digests: Digests) -> object:
        speaker = record.speaker
        return speaker, digests.file(self.models.labeller_path(speaker)), digests.array(self.models.cmvn(speaker))

    def load(self) -> None:
        self.models.labeller_of("")

    def __call__(self, record: Record) -> Record:
        from inritsu.accent import labellers

        speech, trusted = speech_of(record, self.models), record.get(TRUSTED)

        def from_audio() -> Utterance:
            return labellers.label(self.models.labeller_of(record.speaker), speech)

        return with_phrases_of(record, trusted.apply(speech.utterance, from_audio) if trusted else from_audio())


class WriteProsody(_OfAccents, Task):
    """Writes out/prosody.txt, and notes in the history which audio and text each of its lines is for."""

    name, place, needs = "write_prosody", "out", (REFINED, *PHRASE_TIERS)

    def inputs(self, group: str, keys: Sequence[str], digests: Digests) -> object:
        return digests.corpus(keys, *self.needs, TRUSTED, SAMPLES), [self.records.bare[key].stretch for key in keys]

    def products(self, group: str) -> Sequence[Path]:
        return [self.workspace.out / "prosody.txt", self.workspace.history]

    def __call__(self, group: str, keys: Sequence[str]) -> None:
        from inritsu.corrections.anchors import Anchors
        from inritsu.corrections.history import History, Shown

        anchors, language, written, differing = Anchors(self.records.bare), self.models.language, [], []
        for record in self.records.in_id_order(keys):
            is_trusted = TRUSTED in record and record[TRUSTED].is_whole
            if is_trusted and language.tokens(finished(record)) != language.tokens(record[TRUSTED].label):
                differing.append(record.id)
            written.append(Shown(anchors.anchor(record.key), " ".join(prosody_tokens(record, language)), is_trusted))
        History(self.workspace).record(written)
        lines = (f"{shown.anchor.id} {shown.label}" for shown in written)
        Outputs(self.workspace.out, "prosody").write_lines("prosody.txt", lines)
        if differing:
            print(
                f"note: {len(differing)} labels, such as {differing[0]}, differ from the alignment in readings or"
                " pauses. To carry those into the timed outputs too, run again from stage 1"
            )


class ListHeardAccents(_OfAccents, Task):
    """Lists the nouns that were heard with another accent than the dictionary's, for the corpus and each speaker.

    Those that were learned are also written as user dictionaries, for Open JTalk (.csv) and VOICEVOX (.json).
    """

    name, place, needs = "list_heard_accents", "out", (REFINED, *PHRASE_TIERS)

    def _stems(self) -> dict[str, str]:
        """Return the name of each list without its suffix, by speaker. That of the whole corpus goes by ""."""
        data = self.records.data
        speakers = data.by_speaker(self.records.having(*self.needs)) if len(data.speakers) > 1 else ()
        return {"": _HEARD} | {speaker: f"{_HEARD}/{as_id(speaker)}" for speaker in speakers}

    def inputs(self, group: str, keys: Sequence[str], digests: Digests) -> object:
        return digests.corpus(keys, *self.needs), digests.files(map(self.models.labeller_path, self._stems()))

    def products(self, group: str) -> Sequence[Path]:
        stems = self._stems().values()
        return [self.workspace.out / f"{stem}.{suffix}" for stem in stems for suffix in ("txt", "csv", "json")]

    def __call__(self, group: str, keys: Sequence[str]) -> None:
        from inritsu.accent.heard_words import HeardAccents, noun_uses
        from inritsu.text.ja.word_lists import open_jtalk_csv, voicevox_json

        stems, out = self._stems(), Outputs(self.workspace.out, "accents")
        heard = {speaker: HeardAccents() for speaker in stems}
        for record in self.records.in_id_order(keys):
            uses = list(noun_uses(record.id, finished(record)))
            for speaker in {"", record.speaker} & heard.keys():
                heard[speaker].add(uses)
        for speaker, found in heard.items():
            labeller, stem = self.models.labeller_of(speaker), stems[speaker]
            learned = found.learned(labeller)
            out.write_lines(f"{stem}.txt", found.lines(labeller))
            out.write_lines(f"{stem}.csv", open_jtalk_csv(learned))
            out.write_lines(f"{stem}.json", [voicevox_json(learned)])
            if learned and not speaker:
                print(
                    f"  accents that the dictionary lacks or has otherwise: {len(learned)}, in {out.folder / stem}.txt"
                )
        out.remove_stale(_HEARD, [Path(stem).name for speaker, stem in stems.items() if speaker])
