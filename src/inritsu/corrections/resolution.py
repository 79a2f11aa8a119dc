"""Which correction is in force for each utterance of the corpus as it is now, and what the user should be told."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from inritsu.corrections.adoption import FOLDER, Adoption, Analyse, adopt_before_run, some
from inritsu.corrections.mending import remainder
from inritsu.corrections.store import ACCENTS, Edit, Store
from inritsu.corrections.subjects import Corpus
from inritsu.corrections.trusted import Trusted
from inritsu.errors import InputError
from inritsu.formats.kana_labels import to_symbols
from inritsu.formats.labels import Labels, parse_label
from inritsu.kaldi.datadir import DataDir


class Resolution(NamedTuple):
    trusted: dict[str, Trusted]  # by key
    adopted: list[str]  # notes on the labels that were new
    notes: list[str]  # on what has become of the corrections


def resolve(recipe: Path, data: DataDir, given: Path | None, analyse: Analyse) -> Resolution:
    """New labels in labels/ go into the store first. Those in the store overrule those `given`."""
    corpus = Corpus(data, recipe)
    adoption = Adoption(recipe, corpus)
    adoption.from_folder(analyse)
    in_folder = set(adoption.loose)
    from_option, unplaced = in_force(adoption.from_option(Labels(given)), corpus, by_id=True)
    corrected, more_unplaced = in_force(_accents(adoption.store), corpus)
    edits = from_option | corrected
    trusted = {
        key: for_text(edit.value or "", edit.subject.text, data.text[key], analyse) for key, edit in edits.items()
    }
    for name, labels in adoption.loose.items():
        if (key := corpus.keys.get(name)) and (name in in_folder or key not in corrected):
            trusted[key] = _as_written(labels, name)
            edits.pop(key, None)
    notes = _notes(adoption, edits, trusted, [*unplaced, *more_unplaced])
    return Resolution(trusted, adoption.notes, list(notes))


def withdraw(recipe: Path, names: Sequence[str]) -> None:
    """Take back the accent corrections of these ids. For audio that is gone, they are the ids that it had."""
    adopt_before_run(recipe)
    corpus, store, withdrawals = Corpus(DataDir(recipe / "data/train"), recipe), Store(recipe), []
    corrected, unplaced = in_force(_accents(store), corpus)
    for name in names:
        if (key := corpus.keys.get(name, "")) in corrected:
            subjects = [corpus.sketched(corpus.subject(key))]
        elif not (subjects := [edit.subject for edit in unplaced if edit.subject.id == name]):
            raise InputError(f'"{name}" has no correction in {store.folder}, so none was withdrawn; check the id')
        withdrawals += [Edit(subject, ACCENTS, None) for subject in subjects]
    store.append(withdrawals)


def in_force(edits: Iterable[Edit], corpus: Corpus, by_id: bool = False) -> tuple[dict[str, Edit], list[Edit]]:
    """Of corrections, oldest first: the last for each key, and the last for each piece of audio that is gone.

    With `by_id`, one whose audio is gone passes to the utterance that has its id and its text.
    """
    placed: dict[str, list[Edit]] = {}
    unplaced, find = {}, cache(corpus.find)
    for edit in edits:
        subject = edit.subject
        keys, own = find(subject), corpus.keys.get(subject.id)
        if by_id and not keys and own and corpus.data.text[own] == subject.text:
            keys = [own]
        for key in keys:
            placed[key] = [*(other for other in placed.get(key, []) if other.subject.is_beside(subject)), edit]
        if not keys:
            unplaced[subject.recording, subject.start] = edit
    redone = {(edit.subject.id, edit.subject.text) for group in placed.values() for edit in group}
    return (
        {key: _joined(parts) for key, group in placed.items() if (parts := [edit for edit in group if edit.value])},
        [edit for edit in unplaced.values() if edit.value and (edit.subject.id, edit.subject.text) not in redone],
    )


def _joined(parts: Sequence[Edit]) -> Edit:
    """The corrections of clips that have become one, with a pause between them."""
    if len(parts) == 1:
        return parts[0]
    parts = sorted(parts, key=lambda edit: edit.subject.start)
    labels = (to_symbols(parse_label(edit.value or "")).strip("^$") for edit in parts)
    subject = parts[0].subject._replace(text="".join(edit.subject.text for edit in parts), end=parts[-1].subject.end)
    return Edit(subject, ACCENTS, f"^{'_'.join(labels)}$")


def _accents(store: Store) -> Iterator[Edit]:
    return (edit for edit in store.edits() if edit.field == ACCENTS)


def _notes(
    adoption: Adoption, edits: Mapping[str, Edit], trusted: Mapping[str, Trusted], unplaced: Sequence[Edit]
) -> Iterator[str]:
    """What needs the user's attention is said on every run, and the rest once."""
    corpus = adoption.corpus
    moved, mended, fitting, unfiled = [], [], [], []
    for key in corpus.data.in_id_order(edits):
        edit, now = edits[key], corpus.subject(key)
        shown = adoption.history.last(now.id)
        is_news = shown is None or shown.subject != now
        if is_news and edit.subject.id != now.id:
            moved.append(f"{edit.subject.id} is now {now.id}")
        if not trusted[key].is_whole:
            mended.append(now.id)
        elif is_news and edit.subject.text != now.text:
            fitting.append(now.id)
        if edit.source and (edit.subject.id, edit.value) not in adoption.in_files:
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
            f"corrections that are no longer in {FOLDER}/ still count: {some(unfiled)}."
            " To withdraw one, run: utils/withdraw_corrections.py ID"
        )
    if waiting := sorted({edit.subject.id for edit in unplaced}):
        yield f"corrections are kept but not used, as their audio is no longer in the corpus: {some(waiting)}"
    if strays := sorted(adoption.loose.keys() - corpus.keys.keys()):
        yield f"{len(strays)} labels are for no utterance here, such as {strays[0]}"


def for_text(line: str, made_for: str, text: str, analyse: Analyse) -> Trusted:
    """What holds of a label that was made for one transcript, now that the utterance has this one."""
    if text == made_for:
        return Trusted(line)
    try:
        return Trusted(line, remainder(parse_label(line), analyse(made_for), analyse(text)))
    except InputError:  # it never fitted the old text, or the new one cannot be read, as stage 1 will say
        return Trusted(line)


def _as_written(labels: Labels, name: str) -> Trusted:
    """A label that could not be bound goes by its id, and leaves that utterance out with the reason."""
    try:
        _ = labels[name]
        return Trusted(labels.line(name))
    except InputError as error:
        return Trusted(fault=str(error))
