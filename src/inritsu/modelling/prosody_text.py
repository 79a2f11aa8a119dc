"""Predict the prosody of a file of new sentences."""

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

from inritsu.errors import InputError
from inritsu.formats.corpus import MAX_ID_BYTES
from inritsu.formats.transcripts import TranscriptLine, read_transcripts
from inritsu.kaldi.config import load_config
from inritsu.languages import get_language
from inritsu.prosody.lopez.model import SpanishModel, phrase
from inritsu.prosody.models import Model
from inritsu.prosody.speech import Prosody
from inritsu.storage.files import as_id


class Sentences(Mapping[str, str]):
    """The sentences of a file, by id. A bad line raises an error only when it is looked up."""

    def __init__(self, path: Path) -> None:
        self._lines: dict[str, list[TranscriptLine]] = {}
        for line in read_transcripts(path):
            self._lines.setdefault(as_id(line.name) or "_", []).append(line)

    def __getitem__(self, name: str) -> str:
        line, *others = self._lines[name]
        if others:
            raise InputError(f"{others[0].place}: the id is also that of {line.place}; give each line its own")
        if not line.text or len(name.encode()) > MAX_ID_BYTES:
            raise InputError(f"{line.place}: write a short id, a space and a sentence")
        return line.text

    def __iter__(self) -> Iterator[str]:
        return iter(self._lines)

    def __len__(self) -> int:
        return len(self._lines)


def load_predictor(model: Model, conf: Path, labeller: Path | None) -> Callable[[str], Prosody]:
    """Return a function from text to prosody: the front end, then for Japanese accents and pauses, then the model."""
    analyse = get_language(model.language).front_end(conf, None)
    if isinstance(model, SpanishModel):
        return lambda text: model.predict(phrase(analyse(text).words))

    from inritsu.accent import labellers  # slow to import
    from inritsu.accent.config import AccentConfig

    speaker = labellers.load(labeller, load_config(AccentConfig, "accent.conf", conf)) if labeller else None
    return lambda text: model.predict(model.with_pauses(labellers.predict(analyse(text), speaker=speaker)))
