"""Stage 5 for Japanese, up to the labels: scoring each record, and learning each speaker's voice and words.

A record's scores depend on that record and on its speaker's voice, which is seldom learned anew. So a small change to a
corpus reaches other records only through the words that they share.
"""

import json
import shutil
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from inritsu.align.config import RefineConfig
from inritsu.corrections.trusted import TRUSTED
from inritsu.errors import InputError
from inritsu.kaldi.step import each, sample
from inritsu.record import Record
from inritsu.stages import installed
from inritsu.stages.align import aligning_inputs
from inritsu.stages.digests import Digests
from inritsu.stages.work import Step, Task, Work
from inritsu.storage.files import digest, digest_of_bytes, write_lines
from inritsu.utterance import Utterance
from inritsu.workspace.tiers import CEPSTRA, F0, REFINED, StoredTier, array_tier, json_tier
from inritsu.workspace.utterances import speech_of

if TYPE_CHECKING:
    from inritsu.accent.joint.labeller import Example, JointLabeller

SPEECH = (REFINED, F0, CEPSTRA)  # the tiers that a labeller listens to
_LABELLED_MINUTES = 60  # of records with trusted labels that a labeller learns from, at most
_STILL_THE_SAME = 0.75  # the share of a speaker's sample that must be as it was, for the learned voice to be kept


class HeardWords(NamedTuple):
    """What one record says about the accents of its nouns."""

    log_ratios: list[tuple[str, str, list[float]]]  # each noun's surface, its reading, and a ratio for each accent type
    heard_in: list[int]  # as in `Vocabulary`
    weight: float  # of the record's scores, as in `ScoredLattice`


TEXT_SCORES = array_tier("text_scores", 5, "accent/text_scores.scp")  # the shipped text model's, for each candidate
PHRASE_SCORES = array_tier("phrase_scores", 5, "accent/phrase_scores.scp")  # the three arrays of a `ScoredLattice`
HEARD_WORDS = json_tier("heard_words", 5, "accent/heard_words", lambda row: HeardWords(*row))


class OfAccents(Work):
    place = "accent"
    method = ""  # the --method that it is for, if it is not for all

    @property
    def applies(self) -> bool:
        return self.models.language.labeller == "accents" and self.method in ("", self.models.accent_config.method)


class ScoreText(OfAccents, Step):
    """Scores every accent phrase that a record could have by the shipped text model."""

    name, method = "score_text", "joint"
    needs, gives = (REFINED,), (TEXT_SCORES,)
    records_per_job = 40

    def load(self) -> None:
        from inritsu.accent.joint import text_model  # slow to import

        text_model.shipped()

    def __call__(self, record: Record) -> Record:
        from inritsu.accent.joint import text_model
        from inritsu.accent.lattice import Lattice

        scores = text_model.shipped().scores(Lattice.of(record[REFINED]))
        return record.with_tier(TEXT_SCORES, scores.astype(np.float32))


class _Training(OfAccents, Task):
    needs: tuple[StoredTier[Any], ...] = SPEECH
    trains = True

    def _speakers(self, keys: Sequence[str]) -> Mapping[str, Sequence[str]]:
        """Return the keys of each of several speakers. The only speaker of a corpus goes by "", as the corpus does."""
        return self.records.data.by_speaker(keys) if len(self.records.data.speakers) > 1 else {}

    def _remove_speakers_labellers(self) -> None:
        shutil.rmtree(self.workspace.labeller("any").parent, ignore_errors=True)

    def _labelled(self, keys: Sequence[str]) -> list[str]:
        trusted = self.records.table(TRUSTED)
        labelled = self.records.durations(key for key in keys if key in trusted and trusted[key].is_whole)
        return sample(labelled, 60 * _LABELLED_MINUTES)

    def _sample(self, keys: Sequence[str]) -> list[str]:
        others = self.records.durations(sorted(set(keys) - set(labelled := self._labelled(keys))))
        return labelled + sample(others, 60 * self.models.accent_config.train_minutes)

    def _examples(self, keys: Sequence[str]) -> Iterator[tuple[str, "Example"]]:
        """Yield examples by key. Records that cannot be read are passed over, and are listed when they are labelled."""

        def example(key: str) -> "Example":
            return speech_of(record := self.records[key], self.models), _whole_label(record)

        return each(keys, example)


class TrainTachibana(_Training):
    """Trains Tachibana et al.'s labeller for the corpus, and for each of several speakers."""

    name, method, on_cluster = "train_tachibana", "tachibana", True

    def inputs(self, group: str, keys: Sequence[str], digests: Digests) -> object:
        scales = [digests.array(self.models.cmvn(speaker)) for speaker in self.records.data.by_speaker(keys)]
        return self.models.accent_config, scales, digests.corpus(keys, *SPEECH, TRUSTED)

    def products(self, group: str) -> Sequence[Path]:
        return [self.workspace.labeller(name) for name in ("", *self._speakers(self.groups()[group]))]

    def __call__(self, group: str, keys: Sequence[str]) -> None:
        from inritsu.accent import labellers  # slow to import

        def examples(keys: Sequence[str]) -> list["Example"]:
            return [example for _, example in self._examples(self._sample(keys))]

        config = self.models.accent_config
        if not (of_all := examples(keys)):
            raise InputError(f"no utterance can be learned from; {self.workspace.accent / 'log'} has the reasons")
        pooled = labellers.train(of_all, config)
        self._remove_speakers_labellers()
        for speaker, own in self._speakers(keys).items():
            labellers.train(examples(own), config, pooled).save(self.workspace.labeller(speaker))
        pooled.save(self.workspace.labeller())


class TrainVoices(_Training):
    """Adapts the joint labeller to each speaker's voice and labels. Several speakers together learn only from labels.

    A voice is kept until the labels or settings change, or a quarter of the speech that it learned from is different.
    """

    name, method, on_cluster = "train_voices", "joint", True
    needs = (*SPEECH, TEXT_SCORES)

    def groups(self) -> Mapping[str, Sequence[str]]:
        keys = self.records.having(*self.needs)
        if speakers := self._speakers(keys):
            return {"": self._labelled(keys)} | {speaker: self._sample(own) for speaker, own in speakers.items()}
        return {"": self._sample(keys)}

    def inputs(self, group: str, keys: Sequence[str], digests: Digests) -> object:
        return self._basis(keys), digests.corpus(keys)

    def products(self, group: str) -> Sequence[Path]:
        return [path := self.workspace.voice_labeller(group), path.with_suffix(".json")]

    def load(self) -> None:
        from inritsu.accent import labellers  # slow to import

        labellers.shipped()

    def __call__(self, group: str, keys: Sequence[str]) -> None:
        from inritsu.accent.joint import speaker_adaptation

        (path, origin), config = self.products(group), self.models.accent_config
        records = (self.records.bare[key] for key in keys)
        basis, said = self._basis(keys), {digest(one.key, one.text, one.duration) for one in records}
        if _is_still_good(path, origin, basis, said):
            return
        examples = dict(self._examples(keys))
        if group or len(self.records.data.speakers) == 1:
            texts = [self.records[key][TEXT_SCORES].astype(float) for key in examples]
            labeller = speaker_adaptation.train(list(examples.values()), config, texts)
        else:
            labeller = speaker_adaptation.with_habits_of([label for _, label in examples.values() if label], config)
        labeller.save(path)
        write_lines(origin, [json.dumps({"basis": basis, "model": _digest_of(path), "sample": sorted(said)})])

    def _basis(self, keys: Sequence[str]) -> str:
        """Return a digest of all that a voice depends on, besides its sample of speech."""
        models, trusted = self.models, self.records.table(TRUSTED)
        labels = [TRUSTED.encode(trusted[key]).decode() for key in self._labelled(keys)]
        earlier = models.features.pitch, aligning_inputs(models), models.config(RefineConfig, "refine.conf")
        return digest(installed.digest_up_to(5), models.accent_config, earlier, labels)


class Listen(OfAccents, Step):
    """Adds the audio's scores to the text's, and notes what they say about the accents of the record's nouns."""

    name, method = "listen", "joint"
    needs, reads, gives = (*SPEECH, TEXT_SCORES), (TRUSTED,), (PHRASE_SCORES, HEARD_WORDS)
    records_per_job = 40

    def inputs(self, digests: Digests) -> object:
        return self.models.accent_config

    def inputs_of(self, record: Record, digests: Digests) -> object:
        return record.speaker, digests.file(self._path(record.speaker))

    def load(self) -> None:
        self._labeller_of = lru_cache(maxsize=4)(self._load_labeller_of)
        self.models.labeller_of("")

    def __call__(self, record: Record) -> Record:
        from inritsu.accent.joint.vocabulary import Vocabulary

        speech = speech_of(record, self.models)
        heard = self._labeller_of(record.speaker).listen(speech, record[TEXT_SCORES].astype(float))
        words = Vocabulary.of([heard.held_to(_whole_label(record))])
        ratios = [(*key, own.tolist()) for key, own in words.log_ratios.items()]
        record = record.with_tier(HEARD_WORDS, HeardWords(ratios, list(words.heard_in), heard.weight))
        return record.with_tier(PHRASE_SCORES, np.array([heard.text, heard.prior, heard.scores], np.float32))

    def _path(self, speaker: str) -> Path | None:
        """Return the speaker's labeller without its words. An earlier release's recipe has only one with them."""
        path = self.workspace.voice_labeller(speaker if len(self.records.data.speakers) > 1 else "")
        return path if path.exists() else self.models.labeller_path(speaker)

    def _load_labeller_of(self, speaker: str) -> Any:
        from inritsu.accent.joint.labeller import JointLabeller

        path = None if self.is_in_memory else self._path(speaker)
        return JointLabeller.load(path) if path else self.models.labeller_of(speaker)


class PoolWords(_Training):
    """Writes each speaker's labeller, and that of the corpus, with the evidence for the accents of their nouns."""

    name, method, needs = "pool_words", "joint", (HEARD_WORDS,)

    def inputs(self, group: str, keys: Sequence[str], digests: Digests) -> object:
        voices = map(self.workspace.voice_labeller, ("", *self._speakers(keys)))
        return digests.files(voices), digests.corpus(keys, HEARD_WORDS)

    def products(self, group: str) -> Sequence[Path]:
        return [self.workspace.labeller(name) for name in ("", *self._speakers(self.groups()[group]))]

    def __call__(self, group: str, keys: Sequence[str]) -> None:
        self._remove_speakers_labellers()
        for speaker, own in {**self._speakers(keys), "": keys}.items():
            self._with_words(speaker, own).save(self.workspace.labeller(speaker))

    def _with_words(self, speaker: str, keys: Sequence[str]) -> "JointLabeller":
        from inritsu.accent.joint.labeller import JointLabeller
        from inritsu.accent.joint.vocabulary import Vocabulary

        def vocabulary_of(key: str) -> Vocabulary:
            heard = self.records.table(HEARD_WORDS)[key]
            ratios = {(surface, reading): np.array(own) for surface, reading, own in heard.log_ratios}
            return Vocabulary(ratios, frozenset(heard.heard_in))

        labeller = JointLabeller.load(self.workspace.voice_labeller(speaker))
        return replace(labeller, vocabulary=Vocabulary.merged(map(vocabulary_of, keys)))


def _whole_label(record: Record) -> Utterance | None:
    """Return the record's trusted label on its own morae, if that label settles all of its accents."""
    from inritsu.text.ja.matching import project

    trusted = record.get(TRUSTED)
    return project(trusted.label, record[REFINED]) if trusted and trusted.is_whole else None


def _is_still_good(model: Path, origin: Path, basis: str, said: set[str]) -> bool:
    """Tell whether the `origin` file shows that the model was learned on this basis, from much the same speech."""
    try:
        then = json.loads(origin.read_bytes())
        is_same = (then["basis"], then["model"]) == (basis, _digest_of(model))
        return is_same and len(said & set(then["sample"])) >= _STILL_THE_SAME * max(len(said), len(then["sample"]))
    except (FileNotFoundError, ValueError, KeyError, TypeError):
        return False


def _digest_of(path: Path) -> str:
    return digest_of_bytes(path.read_bytes())
