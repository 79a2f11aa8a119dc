"""What the tests of `inritsu export` share."""

import io
from contextlib import redirect_stdout

from support import read_tsv

from inritsu.commands import export as command
from inritsu.exports.dataset import Options
from inritsu.exports.writers import Export
from inritsu.formats.toolkits import ExportConfig
from inritsu.kaldi.config import load_config
from inritsu.languages import get_language
from inritsu.record import Record
from inritsu.stages.predict import load_for_prediction, predicted
from inritsu.workspace.tiers import REFINED

CONFIG = load_config(ExportConfig, "export.conf")


def export(recipe, folder, toolkit, **options):
    """Export in this process, and return what was printed."""
    with redirect_stdout(io.StringIO()) as printed:
        command.export(recipe, folder, toolkit, Options(**options))
    return printed.getvalue()


def sets(folder):
    return {row["id"]: row["set"] for row in read_tsv(folder / "selection.tsv")}


def commands(instructions):
    """The commands among what an export has printed, as a script."""
    return "\n".join(line for line in instructions.partition("Next")[2].splitlines() if line.startswith("  "))


def labelled_as(utterance, lang="ja", text="", **fields):
    return Export(Record("a", "s", text, **fields).with_tier(REFINED, utterance), get_language(lang), CONFIG)


def said(text, lang):
    """A text with the labels that are predicted for it."""
    return labelled_as(predicted(text, load_for_prediction(None, lang=lang)), lang, text)
