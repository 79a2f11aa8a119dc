"""Stage 5 for Japanese: labelling accent phrases and nuclei, and listing what was heard."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

from inritsu.accent.joint import stored
from inritsu.corrections.trusted import TRUSTED
from inritsu.exports.writers import prosody_tokens
from inritsu.record import Record
from inritsu.stages.accent_training import HEARD_WORDS, PHRASE_SCORES, SPEECH, OfAccents
from inritsu.stages.analyse import FindTrustedReadings
from inritsu.stages.digests import Digests
from inritsu.stages.work import Step, Task
from inritsu.storage.files import as_id
from inritsu.storage.models import load_model
from inritsu.utterance import Utterance
from inritsu.workspace.outputs import Outputs
from inritsu.workspace.tiers import FAILED_LABELS, PHRASE_TIERS, REFINED, SAMPLES, finished, with_phrases_of
from inritsu.workspace.utterances import speech_of

_HEARD = "heard_accents"


class AdoptCorrections(OfAccents, Task):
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


class Label(OfAccents, Step):
    """Labels a record's accent phrases and nuclei from its audio, except where a trusted label settles them."""

    name = "label"
    needs, reads, gives, failed = SPEECH, (TRUSTED, PHRASE_SCORES, HEARD_WORDS), PHRASE_TIERS, FAILED_LABELS
    records_per_job = 40

    def inputs(self, digests: Digests) -> object:
        return self.models.accent_config

    def inputs_of(self, record: Record, digests: Digests) -> object:
        """Return all of Tachibana's labeller, but of the joint one only what it holds about this record's nouns."""
        speaker, path = record.speaker, self.models.labeller_path(record.speaker)
        if not (path and self._is_scored(record)):
            return speaker, digests.file(path), digests.array(self.models.cmvn(speaker))
        (deviation, log_ratios, heard_in), heard = self._words_in(path), record[HEARD_WORDS]
        pooled = [digests.array(log_ratios.get((surface, reading))) for surface, reading, _ in heard.log_ratios]
        return deviation, pooled, heard_in.issuperset(heard.heard_in)

    def load(self) -> None:
        self.models.labeller_of("")

    def __call__(self, record: Record) -> Record:
        from inritsu.accent import labellers
        from inritsu.accent.joint.vocabulary import ScoredLattice
        from inritsu.accent.lattice import Lattice

        speech, trusted = speech_of(record, self.models), record.get(TRUSTED)

        def from_audio() -> Utterance:
            heard = None
            if self._is_scored(record):
                text, prior, scores = record[PHRASE_SCORES].astype(float)
                heard = ScoredLattice(Lattice.of(speech.utterance), text, prior, scores, record[HEARD_WORDS].weight)
            return labellers.label(self.models.labeller_of(record.speaker), speech, heard)

        return with_phrases_of(record, trusted.apply(speech.utterance, from_audio) if trusted else from_audio())

    def _is_scored(self, record: Record) -> bool:
        return self.models.accent_config.method == "joint" and HEARD_WORDS in record

    @cached_property
    def _words_in(self) -> Any:
        """A function that reads a labeller's deviation and words, without the slow import of its models."""

        def read(path: Path) -> tuple[Any, ...]:
            header, arrays = load_model(path, stored.KIND, stored.VERSION)
            return header["deviation"], *stored.unpack_words(arrays)

        return lru_cache(maxsize=4)(read)


class WriteProsody(OfAccents, Task):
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


class ListHeardAccents(OfAccents, Task):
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
