"""Taking new labels from the folder labels/ and from Praat into the log, each anchored to its audio and text."""

import itertools
import shutil
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path

from inritsu.corrections.anchors import Anchor, Anchors
from inritsu.corrections.downloads import read_downloaded
from inritsu.corrections.history import History
from inritsu.corrections.store import ACCENTS, MARKS, PASSED_OVER, Edit, Store
from inritsu.errors import InputError
from inritsu.formats.labels import Labels, label_files, parse_label
from inritsu.storage.files import digest_of_file, printable, replacing, some
from inritsu.text.ja.matching import respell
from inritsu.utterance import Transcript, Utterance
from inritsu.workspace.outputs import Outputs
from inritsu.workspace.paths import Workspace
from inritsu.workspace.records import read_records

Analyse = Callable[[str], Transcript]


def adopt_before_run(workspace: Workspace) -> list[str]:
    """Take in new labels before any stage can change the ids or the texts, and return notes for the user."""
    if not (workspace.out / "prosody.txt").exists():
        return []
    try:
        anchors = Anchors(read_records(workspace))
    except InputError:  # stage 0 will write it again, and stage 5 come back here
        return []
    adoption = Adoption(workspace, anchors)
    adoption.history.recover(adoption.anchors)
    adoption.from_downloads()
    adoption.from_folder()
    adoption.from_praat()
    return adoption.notes


class Adoption:
    def __init__(self, workspace: Workspace, anchors: Anchors) -> None:
        self.workspace, self.anchors, self.store, self.history = (
            workspace,
            anchors,
            Store(workspace),
            History(workspace),
        )
        self.notes: list[str] = []
        self.in_files: set[tuple[str, str | None]] = set()  # the id and the label of all that labels/ holds
        self.loose: dict[str, Labels] = {}  # by id, the file of a label that is faulty or belongs to nothing here
        self._downloaded: set[tuple[str, str, str]] = set()  # the file, id and label of what was taken in as marks

    def from_downloads(self) -> None:
        """Take in the marks that report.html has written into files of labels/, beside the labels that they give."""
        files = label_files(self.workspace.labels) if self.workspace.labels.is_dir() else ()
        found = [(path, one) for path in files if path.suffix == ".txt" for one in read_downloaded(path)]
        known = {edit.source_digest for edit in self.store.edits() if edit.field == MARKS} if found else set()
        edits = []
        for path, one in found:
            source = self._name(path)
            self._downloaded.add((source, one.anchor.id, one.label))
            if one.digest not in known:
                known.add(one.digest)
                edits.append(Edit(self.anchors.sketched(one.anchor), MARKS, one.marks, source, one.digest))
        self.store.append(edits)
        self._tell_of_new(len(edits))

    def from_folder(self, analyse: Analyse | None = None) -> None:
        """Take in the labels of labels/. Without `analyse`, take only those that were made from out/."""
        stored = self.store.edits()
        earlier = [edit for edit in stored if edit.source and edit.field != MARKS]
        last = {(edit.source, edit.anchor.id): edit for edit in earlier}
        first_path = {edit.source_digest: edit.source for edit in reversed(earlier)}
        known = {(edit.source_digest, edit.anchor.id): edit for edit in earlier}
        rivals, copies = defaultdict(list), []
        for path in label_files(self.workspace.labels) if (self.workspace.labels).is_dir() else ():
            labels, (source, digest) = Labels(path), self._identify(path)
            for name in labels:
                try:
                    value = labels.line(name)
                    self.in_files.add((name, value))
                    if (source, name, value) in self._downloaded:
                        continue
                    if (source, name) in last and last[source, name].value == value:
                        continue
                    if (source, name) not in last and (digest, name) in known and first_path[digest] != source:
                        copies.append(known[digest, name]._replace(field=PASSED_OVER, source=source))
                        continue
                    anchor = self._anchor(name, labels[name], analyse)
                except InputError:
                    anchor = None
                if anchor:
                    rivals[anchor].append(Edit(anchor, ACCENTS, value, source, digest))
                else:
                    self.loose[name] = labels
        edits = [edit for group in rivals.values() for edit in self._settled(group, is_first=not earlier)]
        self.store.append([*copies, *edits])
        self._tell_of_copies(copies, stored)
        self._tell_of_returns(edits, stored)
        self._tell_of_new(sum(edit.field == ACCENTS for edit in edits))

    def _tell_of_new(self, added: int) -> None:
        if added:
            self.notes.append(f"new corrections in labels/, now kept in {self.store.folder.name}/: {added}")

    def from_praat(self) -> None:
        """Take in each TextGrid in out/ whose accents were corrected, and copy the file into labels/."""
        out, adopted = Outputs(self.workspace.out, "adopt"), 0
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
            folders = (self.workspace.labels / f"praat{number}" for number in itertools.count(1))
            copy = next(folder / path.name for folder in folders if not (folder / path.name).exists())
            with replacing(copy) as temporary:
                shutil.copy2(path, temporary)
            self.store.append([Edit(self.anchors.sketched(shown.anchor), ACCENTS, line, *self._identify(copy))])
            out.release(path)
            adopted += 1
        if adopted:
            self.notes.append(f"{adopted} corrected TextGrids in out/textgrid are now trusted labels, in labels/")

    def from_option(self, labels: Labels) -> Iterator[Edit]:
        """Return the labels of --labels as edits, each anchored to what its id meant when it was first given."""
        store = Store(self.workspace, given=True)
        bound = store.edits()
        known, given, new = {(edit.anchor.id, edit.value) for edit in bound}, set(), []
        for name in labels:
            try:
                line = labels.line(name)
                shown = None if (name, line) in known else self.history.origin(name, labels[name])
            except InputError:
                self.loose.setdefault(name, labels)
                continue
            given.add((name, line))
            if shown:
                new.append(Edit(shown.anchor, ACCENTS, line))
            elif (name, line) not in known and name in self.anchors.keys:
                new.append(Edit(self.anchors.anchor(self.anchors.keys[name]), ACCENTS, line))
            elif (name, line) not in known:
                self.loose.setdefault(name, labels)
        store.append(new)
        return (edit for edit in [*bound, *new] if (edit.anchor.id, edit.value) in given)

    def _anchor(self, name: str, label: Utterance, analyse: Analyse | None) -> Anchor | None:
        if shown := self.history.origin(name, label):
            return shown.anchor
        if analyse is None or name not in self.anchors.keys:
            return None
        anchor = self.anchors.anchor(self.anchors.keys[name])
        respell(analyse(anchor.text), label)  # fails if the label is for another sentence
        return anchor

    def _settled(self, rivals: list[Edit], is_first: bool) -> list[Edit]:
        """Choose among new labels for one utterance: the last, unless an earlier release has already chosen."""
        shown, winner = self.history.last(rivals[0].anchor.id), rivals[-1]
        if is_first and shown and shown.trusted:
            winner = next((edit for edit in rivals[::-1] if shown.has(_label(edit))), winner)
        others = [edit._replace(field=PASSED_OVER) for edit in rivals if edit is not winner]
        if unlike := [edit.source for edit in others if _label(edit) != _label(winner)]:
            self.notes.append(
                f"{winner.anchor.id} has different labels in {some(unlike)} and in {winner.source}, which counts."
                f" To use another, save it again in labels/, in a new list"
            )
        return [*others, winner._replace(anchor=self.anchors.sketched(winner.anchor))]

    def _tell_of_copies(self, copies: list[Edit], earlier: list[Edit]) -> None:
        in_force = {edit.anchor.id: edit.value for edit in earlier if edit.field == ACCENTS}
        for source in sorted({edit.source for edit in copies if edit.value != in_force.get(edit.anchor.id)}):
            self.notes.append(
                f"{source} is a copy of a file that was read before, so it does not undo later corrections."
                " To go back to it, add a blank line to it and give it a new name"
            )

    def _tell_of_returns(self, edits: list[Edit], earlier: list[Edit]) -> None:
        """Note labels that bring back an old correction, as when a browser downloads an old edit again."""
        values = defaultdict(list)
        for edit in earlier:
            if edit.field == ACCENTS:
                values[edit.anchor.id].append(edit.value)
        again = (edit for edit in edits if edit.field == ACCENTS and edit.value in values[edit.anchor.id])
        if names := [edit.anchor.id for edit in again if edit.value != values[edit.anchor.id][-1]]:
            self.notes.append(f"these go back to a correction that had been replaced or withdrawn: {some(names)}")

    def _identify(self, path: Path) -> tuple[str, str]:
        """Return a label file's name in the recipe, and a digest of its content."""
        return self._name(path), digest_of_file(path)

    def _name(self, path: Path) -> str:
        return printable(path.absolute().relative_to(self.workspace.root.absolute()).as_posix())


def _label(edit: Edit) -> Utterance:
    return parse_label(edit.value or "")
