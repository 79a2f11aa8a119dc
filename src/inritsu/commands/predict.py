"""`inritsu predict`: labels from text alone, in the symbols of the exports."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from inritsu.errors import InputError
from inritsu.exports.toolkits import gpt_sovits
from inritsu.exports.toolkits.piper_phonemes import NOTATIONS
from inritsu.exports.writers import Export, full_contexts
from inritsu.formats import baker, kana_labels, sbv2, toolkits
from inritsu.formats.transcripts import read_transcripts
from inritsu.kaldi import step
from inritsu.languages import Language
from inritsu.record import Record
from inritsu.stages.predict import load_for_prediction, predicted
from inritsu.stages.stamps import warn_if_outdated
from inritsu.storage.files import as_id, write_lines
from inritsu.text.unread import dropped
from inritsu.utterance import Utterance
from inritsu.workspace.outputs import Outputs
from inritsu.workspace.tiers import REFINED


class OutputFormat(NamedTuple):
    """An output format says how a prediction is written, and which languages can be written so."""

    render: Callable[[Export], list[str]]  # a sentence's line, or the lines of its file
    suits: Callable[[Language], bool] = lambda language: True


def _piper(one: Export) -> str:
    notation = NOTATIONS[one.language.phone_set]
    return notation.to_ids(notation.phonemes(one))


def _sbv2(one: Export) -> list[str]:
    return ["|".join([one.record.id, *sbv2.fields(one.record.text, one.utterance, for_inference=True)[:3]])]


def _line(label: Callable[[Export], str]) -> Callable[[Export], list[str]]:
    return lambda one: [f"{one.record.id} {label(one)}"]


FORMS = {
    "prosody": OutputFormat(_line(lambda one: " ".join(one.tokens))),
    "piper": OutputFormat(_line(_piper), lambda language: bool(NOTATIONS[language.phone_set].ids)),
    "gpt-sovits": OutputFormat(_line(lambda one: " ".join(gpt_sovits.phonemised(one).phones)), gpt_sovits.takes_phones),
    "pinyin": OutputFormat(
        lambda one: [baker.to_label(one.utterance).lines(one.record.id)],
        lambda language: "pinyin.txt" in language.exports,
    ),
    "sbv2": OutputFormat(_sbv2, lambda language: "sbv2.list" in language.exports),
    "voicevox": OutputFormat(
        _line(lambda one: kana_labels.to_voicevox(one.utterance)), lambda language: "voicevox.txt" in language.exports
    ),
    "full": OutputFormat(
        lambda one: full_contexts(one.utterance, one.config), lambda language: "full" in language.exports
    ),
}


def predict_file(
    text: Path,
    out: Path,
    recipe: Path | None,
    pauses: bool,
    form: str = "prosody",
    speaker: str = "",
    lang: str | None = None,
) -> int:
    """Write a label for each line that can be read aloud, and return the number of those that cannot."""
    models = load_for_prediction(recipe, speaker, lang)
    language, config = models.language, models.config(toolkits.ExportConfig, "export.conf")
    if form not in (suitable := [name for name, one in FORMS.items() if one.suits(language)]):
        raise InputError(f'--format {form} is not for the language "{language.code}"; give {" or ".join(suitable)}')
    if pauses and language.labeller != "accents":
        raise InputError("--pauses is only for Japanese; leave it out, and the pauses fall at the punctuation")
    add_pauses = _pauser(recipe if pauses else None)
    lines = {line.place: line for line in read_transcripts(text)}

    def work(place: str) -> list[str]:
        name, sentence = lines[place].name, lines[place].text
        if not sentence:
            raise InputError(f'there is no text after the id "{name}"; write an id, a space and a sentence')
        utterance = add_pauses(predicted(sentence, models, speaker))
        for finding in dropped(utterance.words):
            print(f"warning: {place}: {finding.sentence()}", file=sys.stderr)
        return FORMS[form].render(Export(Record(name, text=sentence).with_tier(REFINED, utterance), language, config))

    labels = dict(step.each(lines, work, isolate=True))
    if labels and form == "full":
        folder = Outputs(out, "predict")
        for place, contexts in labels.items():
            folder.write_lines(f"{as_id(lines[place].name)}.lab", contexts)
    elif labels:
        write_lines(out, (line for (line,) in labels.values()))
    return len(lines) - len(labels)


def _pauser(recipe: Path | None) -> Callable[[Utterance], Utterance]:
    if recipe is None:
        return lambda utterance: utterance
    from inritsu.modelling.pauses import load_pauser  # only this needs the prosody models

    warn_if_outdated(recipe, 7)
    return load_pauser(recipe)
