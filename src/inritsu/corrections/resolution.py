"""Which correction is in force for each utterance of the corpus as it is now, and what the user should be told."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from inritsu.corrections.adoption import Adoption, Analyse, adopt_before_run
from inritsu.corrections.anchors import Anchors
from inritsu.corrections.mending import remainder
from inritsu.corrections.store import ACCENTS, MARKS, Edit, Store, Value
from inritsu.corrections.trusted import Trusted
from inritsu.errors import InputError
from inritsu.formats.kana_labels import to_symbols
from inritsu.formats.labels import Labels, parse_label
from inritsu.languages import Language
from inritsu.storage.files import some
from inritsu.workspace.paths import Workspace
from inritsu.workspace.records import read_records


class Resolution(NamedTuple):
    trusted: dict[str, Trusted]  # by key
    adopted: list[str]  # notes on the labels that were new
    notes: list[str]  # on what has become of the corrections


def resolve(workspace: Workspace, analyse: Analyse, language: Language) -> Resolution:
    """Find what the user has settled of each record. New files in labels/ go into the log first."""
    anchors = Anchors(read_records(workspace))
    adoption = Adoption(workspace, anchors)
    adoption.from_downloads()
    edits, trusted, unplaced = _labels(adoption, analyse) if language.takes_labels else ({}, {}, [])
    marked, more_unplaced = in_force(_marks(adoption.store), anchors)
    for key, edit in marked.items():
        trusted[key] = replace(trusted.get(key, Trusted()), marks=edit.value, language=language.code)
    notes = _notes(adoption, edits | marked, trusted, [*unplaced, *more_unplaced])
    return Resolution(trusted, adoption.notes, list(notes))


def _labels(adoption: Adoption, analyse: Analyse) -> tuple[dict[str, Edit], dict[str, Trusted], list[Edit]]:
    """Return by key the edits and the whole labels in force, and the edits that fit no record.

    The log overrules --labels.
    """
    anchors, given = adoption.anchors, adoption.workspace.setting_path("labels")
    adoption.from_folder(analyse)
    in_folder = set(adoption.loose)
    from_option, unplaced = in_force(adoption.from_option(Labels(given)), anchors, by_id=True)
    corrected, more_unplaced = in_force(_accents(adoption.store), anchors)
    edits = from_option | corrected
    trusted = {
        key: for_text(edit.value, edit.anchor.text, anchors.records[key].text, analyse) for key, edit in edits.items()
    }
    for name, labels in adoption.loose.items():
        if (key := anchors.keys.get(name)) and (name in in_folder or key not in corrected):
            trusted[key] = _as_written(labels, name)
            edits.pop(key, None)
    return edits, trusted, [*unplaced, *more_unplaced]


def withdraw(workspace: Workspace, names: Sequence[str]) -> None:
    """Take back the labels and marks of these ids. For audio that is gone, they are the ids that it had."""
    adopt_before_run(workspace)
    anchors, store, withdrawals = Anchors(read_records(workspace)), Store(workspace), []
    found = [in_force(edits, anchors) for edits in (_accents(store), _marks(store))]
    for name in names:
        key = anchors.keys.get(name, "")
        own = [one[key]._replace(anchor=anchors.sketched(anchors.anchor(key))) for one, _ in found if key in one]
        if not (own := own or [edit for _, unplaced in found for edit in unplaced if edit.anchor.id == name]):
            raise InputError(f'"{name}" has no correction in {store.folder}, so none was withdrawn; check the id')
        withdrawals += [Edit(edit.anchor, edit.field, None, before=Value(edit.value, edit.anchor.text)) for edit in own]
    store.append(withdrawals)


def in_force(edits: Iterable[Edit], anchors: Anchors, by_id: bool = False) -> tuple[dict[str, Edit], list[Edit]]:
    """Return the last correction for each key, and the last for each piece of audio that is gone.

    The edits come oldest first. With `by_id`, one whose audio is gone passes to the record with its id and text.
    """
    placed: dict[str, list[Edit]] = {}
    unplaced, find = {}, cache(anchors.find)
    for edit in edits:
        anchor = edit.anchor
        keys, own = find(anchor), anchors.keys.get(anchor.id)
        if by_id and not keys and own and anchors.records[own].text == anchor.text:
            keys = [own]
        for key in keys:
            placed[key] = [*(other for other in placed.get(key, []) if other.anchor.is_beside(anchor)), edit]
        if not keys:
            unplaced[anchor.recording, anchor.start] = edit
    redone = {(edit.anchor.id, edit.anchor.text) for group in placed.values() for edit in group}
    return (
        {key: _joined(parts) for key, group in placed.items() if (parts := [edit for edit in group if edit.value])},
        [edit for edit in unplaced.values() if edit.value and (edit.anchor.id, edit.anchor.text) not in redone],
    )


def _joined(parts: Sequence[Edit]) -> Edit:
    """Join the corrections of clips that have become one, with a pause between them."""
    if len(parts) == 1:
        return parts[0]
    parts = sorted(parts, key=lambda edit: edit.anchor.start)
    anchor = parts[0].anchor._replace(text="".join(edit.anchor.text for edit in parts), end=parts[-1].anchor.end)
    if parts[0].field == MARKS:
        return Edit(anchor, MARKS, tuple(word for edit in parts for word in edit.value))
    labels = (to_symbols(parse_label(edit.value)).strip("^$") for edit in parts)
    return Edit(anchor, ACCENTS, f"^{'_'.join(labels)}$")


def _accents(store: Store) -> Iterator[Edit]:
    return (edit for edit in store.edits() if edit.field == ACCENTS)


def _marks(store: Store) -> Iterator[Edit]:
    """Yield the edits of marks. A whole label withdraws the marks that were given before it."""
    for edit in store.edits():
        if edit.field == MARKS:
            yield edit
        elif edit.field == ACCENTS and edit.value:
            yield Edit(edit.anchor, MARKS, None)


def _notes(
    adoption: Adoption, edits: Mapping[str, Edit], trusted: Mapping[str, Trusted], unplaced: Sequence[Edit]
) -> Iterator[str]:
    """Say what has become of the corrections: on every run if it needs attention, and otherwise once."""
    anchors = adoption.anchors
    moved, mended, fitting, unfiled = [], [], [], []
    for key in sorted(edits, key=lambda key: anchors.records[key].id):
        edit, now = edits[key], anchors.anchor(key)
        shown = adoption.history.last(now.id)
        is_news = shown is None or shown.anchor != now
        if is_news and edit.anchor.id != now.id:
            moved.append(f"{edit.anchor.id} is now {now.id}")
        if edit.field == MARKS:  # stage 5 says which of these no longer fit
            continue
        if not trusted[key].is_whole:
            mended.append(now.id)
        elif is_news and edit.anchor.text != now.text:
            fitting.append(now.id)
        if edit.source and (edit.anchor.id, edit.value) not in adoption.in_files:
            unfiled.append(now.id)
    if moved:
        yield f"corrections have followed their audio to a new id: {some(moved)}"
    if mended:
        yield (
            f"the transcript has changed since its correction was made: {some(mended)}. The correction is kept for"
            " the words that did not change. The rest is labelled from the audio, so check it"
        )
    if fitting:
        yield f"the transcript has changed, and all of its correction still fits: {some(fitting)}"
    if unfiled:
        yield (
            f"corrections that are no longer in labels/ still count: {some(unfiled)}."
            " To withdraw one, run: utils/withdraw_corrections.py ID"
        )
    if waiting := sorted({edit.anchor.id for edit in unplaced}):
        yield f"corrections are kept but not used, as their audio is no longer in the corpus: {some(waiting)}"
    if strays := sorted(adoption.loose.keys() - anchors.keys.keys()):
        yield f"{len(strays)} labels are for no utterance here, such as {strays[0]}"


def for_text(line: str, made_for: str, text: str, analyse: Analyse) -> Trusted:
    """Return what still holds of a label that was made for one transcript, now that the utterance has `text`."""
    if text == made_for:
        return Trusted(line)
    try:
        return Trusted(line, remainder(parse_label(line), analyse(made_for), analyse(text)))
    except InputError:  # it never fitted the old text, or the new one cannot be read, as stage 1 will say
        return Trusted(line)


def _as_written(labels: Labels, name: str) -> Trusted:
    """Take a label that could not be anchored by its id. If it is faulty, its utterance is left out."""
    try:
        _ = labels[name]
        return Trusted(labels.line(name))
    except InputError as error:
        return Trusted(fault=str(error))
