"""`inritsu predict`: accents from text alone."""

from collections.abc import Callable
from pathlib import Path

from inritsu.accent import labellers
from inritsu.accent.config import AccentConfig
from inritsu.errors import InputError
from inritsu.formats import espnet
from inritsu.formats.transcripts import read_transcripts
from inritsu.kaldi import step
from inritsu.kaldi.config import load_config
from inritsu.storage.files import write_lines
from inritsu.text.ja.frontend import Analyser
from inritsu.utterance import Utterance


def predict_file(text: Path, out: Path, recipe: Path | None, pauses: bool) -> int:
    """Write a label for each line that can be read aloud, and return the number of those that cannot."""
    speaker, conf = None, recipe and recipe / "conf"
    if recipe is not None:
        if not (recipe / "run.sh").is_file():
            raise InputError(f"{recipe} is not a recipe; give the folder that holds run.sh")
        if (model := recipe / "exp" / "accent" / "model.npz").exists():
            speaker = labellers.load(model, load_config(AccentConfig, "accent.conf", conf))
    add_pauses = _pauser(recipe if pauses else None)
    analyse, lines = Analyser.load(conf), {line.place: line for line in read_transcripts(text)}

    def work(place: str) -> str:
        if not lines[place].text:
            raise InputError(
                f'there is no text after the id "{lines[place].name}"; write an id, a space and a sentence'
            )
        utterance = labellers.predict(analyse(lines[place].text), speaker=speaker)
        return espnet.to_line(lines[place].name, add_pauses(utterance))

    labels = [label for _, label in step.each(lines, work, isolate=True)]
    if labels:
        write_lines(out, labels)
    return len(lines) - len(labels)


def _pauser(recipe: Path | None) -> Callable[[Utterance], Utterance]:
    if recipe is None:
        return lambda utterance: utterance
    from inritsu.recipe.pauses import load_pauser  # only this needs the prosody models

    return load_pauser(recipe)
