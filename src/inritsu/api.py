"""The Python interface. Everything heavy is imported at the first call, so that `import inritsu` is quick."""

from __future__ import annotations

from dataclasses import replace
from os import PathLike, fspath
from pathlib import Path
from typing import TYPE_CHECKING, Any

from inritsu.errors import InputError

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from inritsu.arrays import Floats
    from inritsu.languages import Language
    from inritsu.record import Record
    from inritsu.utterance import Utterance
    from inritsu.workspace.models import Models


class Accents:
    """A sentence's phones and pauses, and in Japanese its accent phrases and nuclei, as `predict` returns them."""

    dropped: str
    """What the text has that was taken not to be speech, such as a name before a line."""

    _name = ""  # of the recording

    def __init__(self, utterance: Utterance, language: Language) -> None:
        self._utterance, self._language = utterance, language
        self.dropped = "".join(word.unsaid for word in utterance.words).strip()

    @property
    def prosody(self) -> str:
        """ESPnet's tokens, as in out/prosody.txt: `^ a ] m e g a # f u ] r u $`.

        A language with no accents has `#` between words: `^ IH1 T # R EY1 N Z $`.
        """
        return " ".join(self._language.tokens(self._utterance))

    @property
    def katakana(self) -> str:
        """jsut-label's symbols, as in out/katakana.txt: `^ア]メガ#フ]ル$`."""
        from inritsu.formats import kana_labels

        self._require("katakana", "katakana.txt")
        return kana_labels.to_symbols(self._utterance)

    @property
    def voicevox(self) -> str:
        """VOICEVOX's kana, as in out/voicevox.txt: `ア'メガ/フ'ル`."""
        from inritsu.formats import kana_labels

        self._require("voicevox", "voicevox.txt")
        return kana_labels.to_voicevox(self._utterance)

    @property
    def pinyin(self) -> str:
        """Mandarin's two lines of out/pinyin.txt: any id and the text with its breaks, and then the syllables."""
        from inritsu.formats.baker import to_label

        if not self._utterance.breaks:
            raise InputError("pinyin is only for Mandarin; give --lang zh")
        return to_label(self._utterance).lines(self._name)

    def __repr__(self) -> str:
        shown = self.katakana if "katakana.txt" in self._language.exports else self.prosody
        return f"<inritsu.{type(self).__name__} {shown}>"

    def _require(self, form: str, writer: str) -> None:
        if writer not in self._language.exports:
            raise InputError(f"{form} is only for Japanese; {self._language.name} has prosody, textgrid and json")


class Labelling(Accents):
    """What was said in one recording, as `label` returns it."""

    text: str
    """The transcript: the one that was given, or else the recogniser's."""

    fit: float
    """The probability that the transcript is what was said. Below 0.5 it is suspect."""

    warnings: tuple[str, ...]
    """What a person should check: words that were heard otherwise, unread characters, noise and clipping."""

    def __init__(self, record: Record, models: Models) -> None:
        from inritsu.exports.writers import Export
        from inritsu.findings import warnings
        from inritsu.formats.toolkits import ExportConfig

        self._export = Export(record, models.language, models.config(ExportConfig, "export.conf"))
        super().__init__(self._export.utterance, models.language)
        self._name, fit = record.id, record.measures.get("fit")
        self.text, self.fit, self.warnings = record.text, 1.0 if fit is None else fit, tuple(warnings(record.findings))

    @property
    def full(self) -> str:
        """HTS full-context labels with their times, as in out/full/."""
        return self._written("full")

    @property
    def textgrid(self) -> str:
        """A Praat TextGrid, as in out/textgrid/."""
        return self._written("textgrid")

    def to_dict(self) -> dict[str, Any]:
        """Return a record of out/labels.jsonl. Its id is the recording's name, and its speaker as it was named."""
        import json

        return json.loads(self._written("labels.jsonl"))

    def _written(self, writer: str) -> str:
        from inritsu.exports.writers import WRITERS

        self._require(writer, writer)
        return str(WRITERS[writer].render(self._export))


def label(
    recording: str | PathLike[str] | tuple[ArrayLike, int],
    text: str | None = None,
    *,
    lang: str | None = None,
    lexicon: str | PathLike[str] | None = None,
    recipe: str | PathLike[str] | None = None,
    speaker: str | None = None,
    encoder: str | PathLike[str] | None = None,
    asr: str | PathLike[str] | None = None,
) -> Labelling:
    """Label one recording of up to ten minutes from its sound and its transcript.

    `recording` is a file, or (samples, rate) as soundfile.read gives them. With `recipe`, use that recipe's settings
    and word list, and what it learned of `speaker`, or of its only one. `lang` is the recipe's, or else "ja".
    `lexicon` is a file of pronunciations that add to or overrule the language's, in place of the recipe's.
    `encoder` is a name on Hugging Face, a folder, or "none". With no `text`, the Whisper model `asr`, named likewise,
    recognises it; with both, that offers its wording for a suspect text. Bad input raises `InputError`.
    """
    from inritsu.stages.single import label_recording
    from inritsu.threads import one_blas_thread
    from inritsu.workspace.loading import load

    name, what, samples = _read(recording)
    text, named = None if text is None else _checked(text), fspath(asr) if asr else ""
    suggesting = named if text is not None and named else "none"
    models = load(lang, recipe, fspath(encoder) if encoder else None, Path(lexicon) if lexicon else None, suggesting)
    with one_blas_thread():
        record = label_recording(models, samples, what, text, speaker, named or _recipes_recogniser(recipe))
    return Labelling(replace(record, id=name, speaker=speaker or ""), models)


def predict(
    text: str, *, lang: str | None = None, recipe: str | PathLike[str] | None = None, speaker: str | None = None
) -> Accents:
    """Return the likeliest phones and accents of a text, with no audio, and pauses at its commas.

    With `recipe`, use that recipe's word list and the accents that it learned, from `speaker` if one is named.
    `lang` is the recipe's, or else "ja". Bad input raises `InputError`.
    """
    from inritsu.stages.predict import load_for_prediction, predicted
    from inritsu.threads import one_blas_thread

    models = load_for_prediction(recipe, speaker or "", lang)
    with one_blas_thread():
        return Accents(predicted(_checked(text), models, speaker or ""), models.language)


def _recipes_recogniser(recipe: str | PathLike[str] | None) -> str:
    """Return the recogniser that the recipe names, or "" for the default one."""
    from inritsu.workspace.paths import Workspace

    named = Workspace.open(Path(recipe)).settings.asr if recipe else ""
    return "" if named == "none" else named


def _checked(text: object) -> str:
    if not isinstance(text, str):
        raise InputError(f"the text is {type(text).__name__}; pass what was said as a str")
    if not text.strip():
        raise InputError("the text is empty; write what was said")
    return text


def _read(recording: object) -> tuple[str, str, Floats]:
    """Return a recording's id, what errors call it, and its samples."""
    from inritsu.kaldi.datadir import Source
    from inritsu.signal import audio
    from inritsu.storage.files import as_id

    if isinstance(recording, str | PathLike):
        path = Path(recording).absolute()
        if path.name.endswith("|"):  # which a `Source` would take for a command
            raise InputError(f"{recording} ends in |; give the name of an audio file")
        return as_id(path.stem), str(recording), audio.read_audio(Source(str(path)))
    if isinstance(recording, tuple | list) and len(recording) == 2:
        return "", "the audio", audio.from_array(*recording)
    raise InputError(f"the recording is {type(recording).__name__}; pass the path of a file, or (samples, rate)")
