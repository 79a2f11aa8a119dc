"""Bringing stages 1 to 5 up to date with the user's edits, for only the utterances that they touch."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from inritsu.corrections.adoption import adopt_before_run
from inritsu.corrections.applying import apply_edits
from inritsu.corrections.items import DROPPED, KEPT, listed
from inritsu.corrections.resolution import resolve
from inritsu.corrections.store import Store
from inritsu.corrections.subjects import Corpus
from inritsu.corrections.trusted import TABLE, Trusted, read_trusted
from inritsu.errors import InputError
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import Table, write_table
from inritsu.pipeline.relabelling import Relabelling
from inritsu.recipe.folders import setting
from inritsu.review.index import PATH, Index
from inritsu.stages import stamps
from inritsu.storage.files import write_lines
from inritsu.workspace import loading
from inritsu.workspace.models import Models
from inritsu.workspace.word_list import WordList

BEGUN = "exp/review/begun"  # the keys of an update that has not reached a new index, and so must be done again


def update(recipe: Path) -> Iterator[str]:
    """From the recipe's folder. Gives notes for the user."""
    if stages := stamps.unfinished():
        raise InputError(f"stage {stages[0]} of the last run did not finish; run ./run.sh, or update with training")
    models = loading.load(recipe=recipe)
    WordList(recipe / "conf", models.language).record_use(recipe / "data/train")
    accented = models.language.has_accents
    if accented:
        yield from adopt_before_run(recipe)
    with stamps.patching():
        yield from apply_edits(recipe)
        data, begun = DataDir(recipe / "data/train"), recipe / BEGUN
        earlier = read_trusted(recipe / "exp/accent")
        trusted = _trusted(recipe, data, models, earlier) if accented else {}
        stale = set(_changed(recipe, data, models)) | set(Table(begun, str) if begun.exists() else ())
        lines = [{key: one.to_json() for key, one in table.items()} for table in (earlier, trusted)]
        restressed = stale | {key for key, _ in lines[0].items() ^ lines[1].items()}
        write_lines(begun, sorted(restressed))
        gone = listed(data.path, DROPPED) | (restressed - data.text.keys())
        relabelling = Relabelling(models, recipe, trusted)
        if stale:
            relabelling.analyse(stale - gone, stale)
            relabelling.compute_features(stale & data.text.keys(), stale)
            relabelling.align(stale - gone, stale)
        if accented:
            relabelling.label_accents(restressed - gone, restressed)
            write_table(recipe / "exp/accent" / TABLE, lines[1])
    yield f"utterances labelled again: {len(restressed - gone)}"


def _changed(recipe: Path, data: DataDir, models: Models) -> Iterator[str]:
    """The keys whose alignments are not of what the data directory now has, or that it no longer has."""
    index, corpus = Index(recipe / PATH), Corpus(data, recipe)
    built = {record.key: record.state.item for record in index.records() if record.key}
    words = WordList(recipe / "conf", models.language).words_changed_since(index.facts["word_list"])
    dropped, kept = listed(data.path, DROPPED), listed(data.path, KEPT)
    aligned = Table(recipe / "exp/refined/utterances", str)
    yield from aligned.keys() - (data.text.keys() - dropped)
    for key in data.text.keys() - dropped:
        item, text = built.get(key), data.text[key]
        is_same = item is not None and (item.text, item.stretch) == (text, corpus.stretch(key))
        is_back = key not in aligned and (key in kept or (item is not None and item.status == DROPPED))
        if not is_same or is_back or any(word in text for word in words):
            yield key


def _trusted(recipe: Path, data: DataDir, models: Models, earlier: Mapping[str, Trusted]) -> dict[str, Trusted]:
    """Labels that the last run had from --labels stay, even if run.sh does not name them."""
    given = setting(recipe, "labels")
    found = resolve(recipe, data, recipe / given if given else None, models.analyse).trusted
    own = {edit.value for edit in Store(recipe).edits()}
    from_option = {edit.value for edit in Store(recipe, given=True).edits()} - own if not given else set()
    return {key: one for key, one in earlier.items() if one.line in from_option and key in data.text} | found
