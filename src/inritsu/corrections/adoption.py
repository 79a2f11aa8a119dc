"""Taking new labels from the folder labels/ and from Praat into the store, each with the audio and text it is for."""

import hashlib
import itertools
import shutil
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path

from inritsu.corrections.history import History
from inritsu.corrections.store import ACCENTS, PASSED_OVER, Edit, Store
from inritsu.corrections.subjects import Corpus, Subject
from inritsu.errors import InputError
from inritsu.formats.labels import Labels, label_files, parse_label
from inritsu.kaldi.datadir import DataDir
from inritsu.storage.files import printable, replacing
from inritsu.text.ja.matching import respell
from inritsu.utterance import Transcript, Utterance
from inritsu.workspace.outputs import Outputs

FOLDER = "labels"
Analyse = Callable[[str], Transcript]


def adopt_before_run(recipe: Path) -> list[str]:
    """Before any stage can change the ids or the texts. Gives notes for the user."""
    if not (recipe / "out/prosody.txt").exists():
        return []
    try:
        corpus = Corpus(DataDir(recipe / "data/train"), recipe)
    except InputError:  # stage 0 will write it again, and stage 5 come back here
        return []
    adoption = Adoption(recipe, corpus)
    adoption.history.recover(adoption.corpus)
    adoption.from_folder()
    adoption.from_praat()
    return adoption.notes


class Adoption:
    def __init__(self, recipe: Path, corpus: Corpus) -> None:
        self.recipe, self.corpus, self.store, self.history = recipe, corpus, Store(recipe), History(recipe)
        self.notes: list[str] = []
        self.in_files: set[tuple[str, str | None]] = set()  # the id and the label of all that labels/ holds
        self.loose: dict[str, Labels] = {}  # by id, the file of a label that is faulty or belongs to nothing here

    def from_folder(self, analyse: Analyse | None = None) -> None:
        """Without `analyse`, only labels that were made from out/ are taken: the corpus may be about to change."""
        stored = self.store.edits()
        earlier = [edit for edit in stored if edit.source]
        last = {(edit.source, edit.subject.id): edit for edit in earlier}
        first_path = {edit.source_digest: edit.source for edit in reversed(earlier)}
        known = {(edit.source_digest, edit.subject.id): edit for edit in earlier}
        rivals, copies = defaultdict(list), []
        for path in label_files(self.recipe / FOLDER) if (self.recipe / FOLDER).is_dir() else ():
            labels, (source, digest) = Labels(path), self._identify(path)
            for name in labels:
                try:
                    value = labels.line(name)
                    self.in_files.add((name, value))
                    if (source, name) in last and last[source, name].value == value:
                        continue
                    if (source, name) not in last and (digest, name) in known and first_path[digest] != source:
                        copies.append(known[digest, name]._replace(field=PASSED_OVER, source=source))
                        continue
                    subject = self._subject(name, labels[name], analyse)
                except InputError:
                    subject = None
                if subject:
                    rivals[subject].append(Edit(subject, ACCENTS, value, source, digest))
                else:
                    self.loose[name] = labels
        edits = [edit for group in rivals.values() for edit in self._settled(group, is_first=not earlier)]
        self.store.append([*copies, *edits])
        self._tell_of_copies(copies, stored)
        self._tell_of_returns(edits, stored)
        if added := sum(edit.field == ACCENTS for edit in edits):
            self.notes.append(f"new corrections in {FOLDER}/, now kept in {self.store.folder.name}/: {added}")

    def from_praat(self) -> None:
        """Each TextGrid in out/ whose accents were corrected. The file itself is copied into labels/."""
        out, adopted = Outputs(self.recipe / "out", "adopt"), 0
        for path in out.edited("textgrid"):
            if path.suffix.lower() != ".textgrid":
                continue
            if not (last := self.history.last(path.stem)):
                self.notes.append(f"{path} is not named after an utterance, so it is left as it is and not used")
                continue
            labels = Labels(path)
            try:
                (line,) = map(labels.line, labels)
                label = parse_label(line)
            except InputError as error:
                self.notes.append(f"{error}. Until then it is not used")
                continue
            shown = self.history.origin(path.stem, label) or last
            if shown.has(label):
                continue
            folders = (self.recipe / FOLDER / f"praat{number}" for number in itertools.count(1))
            copy = next(folder / path.name for folder in folders if not (folder / path.name).exists())
            with replacing(copy) as temporary:
                shutil.copy2(path, temporary)
            self.store.append([Edit(self.corpus.sketched(shown.subject), ACCENTS, line, *self._identify(copy))])
            out.release(path)
            adopted += 1
        if adopted:
            self.notes.append(f"{adopted} corrected TextGrids in out/textgrid are now trusted labels, in {FOLDER}/")

    def from_option(self, labels: Labels) -> Iterator[Edit]:
        """The labels of --labels, each for what its id meant when it was first given. Those bound last come last."""
        store = Store(self.recipe, given=True)
        bound = store.edits()
        known, given, new = {(edit.subject.id, edit.value) for edit in bound}, set(), []
        for name in labels:
            try:
                line = labels.line(name)
                shown = None if (name, line) in known else self.history.origin(name, labels[name])
            except InputError:
                self.loose.setdefault(name, labels)
                continue
            given.add((name, line))
            if shown:
                new.append(Edit(shown.subject, ACCENTS, line))
            elif (name, line) not in known and name in self.corpus.keys:
                new.append(Edit(self.corpus.subject(self.corpus.keys[name]), ACCENTS, line))
            elif (name, line) not in known:
                self.loose.setdefault(name, labels)
        store.append(new)
        return (edit for edit in [*bound, *new] if (edit.subject.id, edit.value) in given)

    def _subject(self, name: str, label: Utterance, analyse: Analyse | None) -> Subject | None:
        if shown := self.history.origin(name, label):
            return shown.subject
        if analyse is None or name not in self.corpus.keys:
            return None
        subject = self.corpus.subject(self.corpus.keys[name])
        respell(analyse(subject.text), label)  # fails if the label is for another sentence
        return subject

    def _settled(self, rivals: list[Edit], is_first: bool) -> list[Edit]:
        """Of new labels for one utterance the last counts, unless an earlier release has already chosen among them."""
        shown, winner = self.history.last(rivals[0].subject.id), rivals[-1]
        if is_first and shown and shown.trusted:
            winner = next((edit for edit in rivals[::-1] if shown.has(_label(edit))), winner)
        others = [edit._replace(field=PASSED_OVER) for edit in rivals if edit is not winner]
        if unlike := [edit.source for edit in others if _label(edit) != _label(winner)]:
            self.notes.append(
                f"{winner.subject.id} has different labels in {some(unlike)} and in {winner.source}, which counts."
                f" To use another, save it again in {FOLDER}/, in a new list"
            )
        return [*others, winner._replace(subject=self.corpus.sketched(winner.subject))]

    def _tell_of_copies(self, copies: list[Edit], earlier: list[Edit]) -> None:
        in_force = {edit.subject.id: edit.value for edit in earlier if edit.field == ACCENTS}
        for source in sorted({edit.source for edit in copies if edit.value != in_force.get(edit.subject.id)}):
            self.notes.append(
                f"{source} is a copy of a file that was read before, so it does not undo later corrections."
                " To go back to it, add a blank line to it and give it a new name"
            )

    def _tell_of_returns(self, edits: list[Edit], earlier: list[Edit]) -> None:
        """As when a browser that still has an old edit downloads it again."""
        values = defaultdict(list)
        for edit in earlier:
            if edit.field == ACCENTS:
                values[edit.subject.id].append(edit.value)
        again = (edit for edit in edits if edit.field == ACCENTS and edit.value in values[edit.subject.id])
        if names := [edit.subject.id for edit in again if edit.value != values[edit.subject.id][-1]]:
            self.notes.append(f"these go back to a correction that had been replaced or withdrawn: {some(names)}")

    def _identify(self, path: Path) -> tuple[str, str]:
        """Its name in the recipe, and a digest of its content."""
        name = path.absolute().relative_to(self.recipe.absolute()).as_posix()
        return printable(name), hashlib.sha256(path.read_bytes()).hexdigest()[:24]


def some(names: list[str]) -> str:
    """
    >>> some(list("abcdefg"))
    'a, b, c, d, e and 2 more'
    """
    return ", ".join(names[:5]) + (f" and {len(names) - 5} more" if len(names) > 5 else "")


def _label(edit: Edit) -> Utterance:
    return parse_label(edit.value or "")
