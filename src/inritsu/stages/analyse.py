"""Stage 1: the words, readings and morae or syllables of each transcript."""

import shutil
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from inritsu.corrections.trusted import TRUSTED_READINGS, Trusted
from inritsu.errors import InputError
from inritsu.kaldi.tables import write_table
from inritsu.record import DROPPED, Record
from inritsu.stages.digests import Digests
from inritsu.stages.executor import require
from inritsu.stages.stamps import TEXT_SETTINGS
from inritsu.stages.work import Step, Task
from inritsu.storage.files import some, write_tsv
from inritsu.text.written import is_unknown
from inritsu.utterance import FILLER, Transcript
from inritsu.workspace.models import Models
from inritsu.workspace.pronunciations import with_pronunciations
from inritsu.workspace.tiers import FAILED_TEXT, LISTED_LANGUAGE, REFINED, TRANSCRIPT, UNDETERMINED
from inritsu.workspace.word_list import WordList


class NoteLanguage(Task):
    """Records in the data directory the language and the word list that stage 1 is about to use."""

    name, place = "note_language", "data"

    def __call__(self, group: str, keys: Sequence[str]) -> None:
        language, data = self.models.language, self.workspace.data
        require(0, data / "text")
        if self.models.settings.labels and not language.labeller:
            raise InputError(f"--labels is for Japanese and Mandarin, but the language is {language.code}; remove it")
        write_table(data / "language", {"language": language.code})
        WordList(self.workspace.conf, language).record_use(data)
        if not language.marking:
            TRUSTED_READINGS.path(self.workspace).unlink(missing_ok=True)


class FindTrustedReadings(Task):
    """Finds the label or the marks, from --labels or the user's corrections, that settle each record's readings."""

    name, place = "find_trusted_readings", "data"
    tier = TRUSTED_READINGS

    @property
    def applies(self) -> bool:
        return self.models.language.marking is not None

    def __call__(self, group: str, keys: Sequence[str]) -> None:
        from inritsu.corrections.resolution import resolve

        found = resolve(self.workspace, self.models.analyse, self.models.language)
        if self.tier is TRUSTED_READINGS:  # stage 1 leaves it to stage 5 to say what has become of the corrections
            trusted = {key: part for key, one in found.trusted.items() if (part := one.for_readings())}
            notes = found.adopted
        else:
            aligned = self.records.table(REFINED)
            trusted = {
                key: one.for_aligned(aligned[key]) if one.marks and key in aligned else one
                for key, one in found.trusted.items()
            }
            notes = [*found.adopted, *found.notes, *self._lapsed(trusted)]
        write_table(self.tier.path(self.workspace), {key: one.to_json() for key, one in trusted.items()})
        for note in notes:
            print(f"note: {note}")

    def _lapsed(self, trusted: Mapping[str, Trusted]) -> Iterator[str]:
        """Name the records in which words that the user marked have since changed."""
        aligned, marking = self.records.table(REFINED), self.models.language.marking
        marked = (key for key, one in trusted.items() if one.marks and not one.is_whole and key in aligned)
        lapsed = [key for key in marked if marking and marking.has_lapsed(trusted[key].marks, aligned[key])]
        if names := sorted(self.records.bare[key].id for key in lapsed):
            yield (
                f"words have changed since you marked them: {some(names)}. Your marks are kept wherever they"
                " still fit. The rest is labelled from the audio, so check it"
            )


class Analyse(Step):
    name, place = "analyse", "data"
    reads, gives, failed = (TRUSTED_READINGS, LISTED_LANGUAGE), (TRANSCRIPT,), FAILED_TEXT
    isolate, records_per_job = True, 40

    def wants(self, record: Record) -> bool:
        return record.status != DROPPED

    def inputs(self, digests: Digests) -> object:
        return text_inputs(self.models, digests)

    def inputs_of(self, record: Record, digests: Digests) -> object:
        return (record.text, record.pronunciations) if record.pronunciations else record.text

    def load(self) -> None:
        self.models.ready_for_text()

    def __call__(self, record: Record) -> Record:
        language, listed = self.models.language, record.get(LISTED_LANGUAGE)
        if listed and language.has_model and listed not in (UNDETERMINED, language.code.partition("-")[0]):
            raise InputError(
                f"its row of the list is marked {listed.upper()}, and this recipe is for {language.name};"
                f" label such rows in another, with --lang {listed}"
            )
        if not record.text:
            raise InputError("it has no transcript; add its line to the table `text`")
        transcript = analysed(record.text, self.models, record.get(TRUSTED_READINGS))
        return record.with_tier(TRANSCRIPT, with_pronunciations(transcript, record.pronunciations, language))


def analysed(text: str, models: Models, trusted: Trusted | None = None) -> Transcript:
    """Analyse a text. A trusted label settles its readings and pauses."""
    transcript, language = models.analyse(text), models.language
    if trusted is None:
        return transcript
    if trusted.has_whole_label:
        transcript = language.hesitations.for_label(transcript, trusted.label, language.phonology)
    return replace(trusted.constrain(transcript), text=text)


def text_inputs(models: Models, digests: Digests) -> object:
    """Return all that decides how a text is read: the language, its settings and word lists, and its programs."""
    assert models.conf
    programs = (Path(path) for path in map(shutil.which, models.language.programs) if path)
    files = [*(models.conf / name for name in TEXT_SETTINGS), models.path("lexicon"), *programs]
    return models.language.code, digests.files(files)


class ListUnknownWords(Task):
    """Counts the words that the lexicon lacks, with any guesses, into out/unknown_words.tsv."""

    name, place, needs = "list_unknown_words", "out", (TRANSCRIPT,)

    @property
    def applies(self) -> bool:
        return self.models.language.has_unknown_words

    def inputs(self, group: str, keys: Sequence[str], digests: Digests) -> object:
        return digests.corpus(keys, TRANSCRIPT)

    def products(self, group: str) -> Sequence[Path]:
        return [self.workspace.out / "unknown_words.tsv"]

    def __call__(self, group: str, keys: Sequence[str]) -> None:
        counts, guesses = Counter[str](), {}
        for transcript in (self.records[key][TRANSCRIPT] for key in keys):
            for word in () if transcript.verbatim else filter(is_unknown, transcript.words):
                counts[word.surface.lower()] += 1
                if (phones := " ".join(phone.symbol for phone in word.phones)) not in ("", FILLER):
                    guesses[word.surface.lower()] = phones
        (path,), columns = self.products(group), ("word", "count", "guess")[: 3 if guesses else 2]
        rows = ((word, str(count), guesses.get(word, FILLER))[: len(columns)] for word, count in counts.most_common())
        write_tsv(path, columns, rows)
        if counts:
            commonest = ", ".join(f"{word} ({count})" for word, count in counts.most_common(5))
            how = "by a guess, which --lexicon can overrule" if guesses else "as the filler spn"
            print(f"note: {len(counts)} unknown words will be aligned {how}: {commonest}. All are in {path}")
