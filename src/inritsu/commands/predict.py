"""`inritsu predict`: accents from text alone."""

import sys
from collections.abc import Callable
from pathlib import Path

from inritsu.errors import InputError
from inritsu.exports.writers import full_contexts
from inritsu.formats import espnet, kana_labels, sbv2, toolkits
from inritsu.formats.transcripts import read_transcripts
from inritsu.kaldi import step
from inritsu.stages.predict import load_for_prediction, predicted
from inritsu.stages.stamps import warn_if_outdated
from inritsu.storage.files import as_id, write_lines
from inritsu.text.unread import dropped
from inritsu.utterance import Utterance
from inritsu.workspace.outputs import Outputs


def predict_file(
    text: Path, out: Path, recipe: Path | None, pauses: bool, form: str = "prosody", speaker: str = ""
) -> int:
    """Write a label for each line that can be read aloud, and return the number of those that cannot."""
    models, add_pauses = load_for_prediction(recipe, speaker), _pauser(recipe if pauses else None)
    lines = {line.place: line for line in read_transcripts(text)}
    config = models.config(toolkits.ExportConfig, "export.conf")

    def work(place: str) -> list[str]:
        name, sentence = lines[place].name, lines[place].text
        if not sentence:
            raise InputError(f'there is no text after the id "{name}"; write an id, a space and a sentence')
        utterance = add_pauses(predicted(sentence, models, speaker))
        for finding in dropped(utterance.words):
            print(f"warning: {place}: {finding.sentence()}", file=sys.stderr)
        if form == "full":
            return full_contexts(utterance, config)
        if form == "sbv2":
            return ["|".join([name, *sbv2.fields(sentence, utterance, for_inference=True)[:3]])]
        if form == "voicevox":
            return [f"{name} {kana_labels.to_voicevox(utterance)}"]
        return [espnet.to_line(name, utterance)]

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
