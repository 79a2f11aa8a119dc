"""`inritsu predict`: accents from text alone."""

import re
from collections.abc import Callable
from pathlib import Path

from inritsu.accent import labellers
from inritsu.accent.config import AccentConfig
from inritsu.bookkeeping.outputs import Outputs
from inritsu.bookkeeping.stamps import warn_if_outdated
from inritsu.commands.create import require_recipe
from inritsu.errors import InputError
from inritsu.formats import espnet, kana_labels, sbv2, toolkits
from inritsu.formats.corpus import as_id
from inritsu.formats.transcripts import read_transcripts
from inritsu.kaldi import step
from inritsu.kaldi.config import load_config
from inritsu.storage.files import write_lines
from inritsu.text.ja.frontend import Analyser
from inritsu.utterance import Utterance


def predict_file(text: Path, out: Path, recipe: Path | None, pauses: bool, form: str = "prosody") -> int:
    """Write a label for each line that can be read aloud, and return the number of those that cannot."""
    speaker, conf = (_labeller(recipe), recipe / "conf") if recipe else (None, None)
    add_pauses = _pauser(recipe if pauses else None)
    analyse, lines = Analyser.load(conf), {line.place: line for line in read_transcripts(text)}
    config = load_config(toolkits.ExportConfig, "export.conf", conf)

    def work(place: str) -> list[str]:
        name, sentence = lines[place].name, lines[place].text
        if not sentence:
            raise InputError(f'there is no text after the id "{name}"; write an id, a space and a sentence')
        utterance = add_pauses(labellers.predict(analyse(sentence), speaker=speaker))
        if form == "full":
            return toolkits.full_contexts(utterance, config)
        if form == "sbv2":
            return ["|".join([name, *sbv2.fields(sentence, utterance)[:3]])]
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


def _labeller(recipe: Path) -> labellers.Labeller | None:
    """None only for a recipe that has had nothing to learn from."""
    require_recipe(recipe)
    if (model := recipe / "exp" / "accent" / "model.npz").exists():
        return labellers.load(model, load_config(AccentConfig, "accent.conf", recipe / "conf"))
    names_labels = re.search(rb"(?m)^labels=(?!''|\"\")\S", (recipe / "run.sh").read_bytes())
    if names_labels or (recipe / "out" / "prosody.txt").exists() or any(recipe.glob("labels/*")):
        raise InputError(
            f"{model} is missing, and with it what the recipe learned about its speaker;"
            f" run {recipe / 'run.sh'} to learn that, or leave out --recipe"
        )
    return None


def _pauser(recipe: Path | None) -> Callable[[Utterance], Utterance]:
    if recipe is None:
        return lambda utterance: utterance
    from inritsu.recipe.pauses import load_pauser  # only this needs the prosody models

    warn_if_outdated(recipe, 7)
    return load_pauser(recipe)
