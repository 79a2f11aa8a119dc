"""The Python interface. Everything heavy is imported at the first call, so that `import inritsu` is quick."""

from __future__ import annotations

from os import PathLike, fspath
from pathlib import Path
from typing import TYPE_CHECKING, Any

from inritsu.errors import InputError

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from inritsu.arrays import Floats
    from inritsu.corpus.recognition.transcriber import Transcriber
    from inritsu.utterance import Utterance
    from inritsu.workspace.models import Labelled, Models


class Accents:
    """A Japanese sentence's phones, pauses, accent phrases and nuclei, as `predict` returns them."""

    dropped: str
    """What the text has that was taken not to be speech, such as a name before a line."""

    def __init__(self, utterance: Utterance) -> None:
        self._utterance = utterance
        self.dropped = "".join(word.unsaid for word in utterance.words).strip()

    @property
    def prosody(self) -> str:
        """ESPnet's tokens, as in out/prosody.txt: `^ a ] m e g a # f u ] r u $`."""
        from inritsu.formats import espnet

        return " ".join(espnet.to_tokens(self._utterance))

    @property
    def katakana(self) -> str:
        """jsut-label's symbols, as in out/katakana.txt: `^ア]メガ#フ]ル$`."""
        from inritsu.formats import kana_labels

        return kana_labels.to_symbols(self._utterance)

    @property
    def voicevox(self) -> str:
        """VOICEVOX's kana, as in out/voicevox.txt: `ア'メガ/フ'ル`."""
        from inritsu.formats import kana_labels

        return kana_labels.to_voicevox(self._utterance)

    def __repr__(self) -> str:
        return f"<inritsu.{type(self).__name__} {self.katakana}>"


class Labelling(Accents):
    """What was said in one recording, as `label` returns it."""

    text: str
    """The transcript: the one that was given, or else the recogniser's."""

    fit: float
    """The probability that the transcript is what was said. Below 0.5 it is suspect."""

    warnings: tuple[str, ...]
    """What a person should check: words that were heard otherwise, unread characters, noise and clipping."""

    def __init__(self, labelled: Labelled, models: Models, name: str, text: str, speaker: str) -> None:
        from inritsu.formats.toolkits import ExportConfig

        super().__init__(labelled.utterance)
        self._language, self._config = models.language, models.config(ExportConfig, "export.conf")
        self._name, self.text, self._speaker, self._labelled = name, text, speaker, labelled
        self.fit, self.warnings = (
            labelled.check.fit if labelled.check else 1.0,
            tuple(labelled.warnings(self._language)),
        )

    @property
    def prosody(self) -> str:
        """ESPnet's tokens. A language with no accents has `#` between words: `^ IH1 T # R EY1 N Z $`."""
        from inritsu.formats import espnet

        return super().prosody if self._language.has_accents else " ".join(espnet.to_word_tokens(self._utterance))

    @property
    def katakana(self) -> str:
        self._require_accents("katakana")
        return super().katakana

    @property
    def voicevox(self) -> str:
        self._require_accents("voicevox")
        return super().voicevox

    def _require_accents(self, form: str) -> None:
        if not self._language.has_accents:
            raise InputError(f"{form} is only for Japanese; {self._language.name} has prosody, textgrid and json")

    def __repr__(self) -> str:
        return super().__repr__() if self._language.has_accents else f"<inritsu.Labelling {self.prosody}>"

    @property
    def full(self) -> str:
        """HTS full-context labels with their times, as in out/full/."""
        from inritsu.formats import hts, toolkits

        self._require_accents("full")
        contexts = self._language.full_contexts(self._utterance, self._config)
        return "\n".join(hts.with_times(toolkits.on_frames(self._utterance, self._config), contexts))

    @property
    def textgrid(self) -> str:
        """A Praat TextGrid, as in out/textgrid/."""
        from inritsu.formats.textgrid import event_tier, to_textgrid

        tiers = self._language.tiers(self._utterance) | event_tier(self._utterance)
        return to_textgrid(tiers, self._utterance.duration)

    def to_dict(self) -> dict[str, Any]:
        """A record of out/labels.jsonl. Its id is the recording's name, and its speaker the one that was named."""
        import json

        from inritsu.formats.toolkits import Origin, to_json

        utterance, check, model = self._labelled
        origin = Origin(model, check.fit, check.phones, check.recogniser) if check else Origin(model)
        return json.loads(to_json(self._name, self._speaker, self.text, utterance, self._language.has_accents, origin))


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
    from inritsu.threads import one_blas_thread
    from inritsu.workspace.loading import load

    name, what, samples = _read(recording)
    models = load(lang, recipe, fspath(encoder) if encoder else None, Path(lexicon) if lexicon else None)
    models.fetch_encoder()
    models.require_aligner()
    if speaker:
        models.require_speaker(speaker)
    transcriber = _transcriber(models, asr, recipe) if text is None or asr not in (None, "none") else None
    with one_blas_thread():
        transcript = None if text is None else models.analyse(_checked(text))
        try:
            if text is None:
                assert transcriber
                text, labelled = transcriber.label(samples, speaker)
            else:
                assert transcript
                labelled = models.label(samples, transcript, speaker)
                labelled = transcriber.with_wording(labelled, samples) if transcriber else labelled
        except InputError as error:
            raise InputError(f"{what}: {error}") from None
    return Labelling(labelled, models, name, text, speaker or "")


def predict(text: str, *, recipe: str | PathLike[str] | None = None, speaker: str | None = None) -> Accents:
    """The likeliest accents of Japanese text, with no audio, and pauses at its commas.

    With `recipe`, use that recipe's word list and the accents that it learned, from `speaker` if one is named.
    Bad input raises `InputError`.
    """
    from inritsu.threads import one_blas_thread
    from inritsu.workspace.loading import load_for_accents

    models = load_for_accents(recipe, speaker or "")
    with one_blas_thread():
        return Accents(models.predict(_checked(text), speaker or ""))


def _transcriber(models: Models, asr: str | PathLike[str] | None, recipe: str | PathLike[str] | None) -> Transcriber:
    from inritsu.asr.store import chosen
    from inritsu.corpus.recognition.transcriber import loaded_transcriber
    from inritsu.recipe.folders import setting

    return loaded_transcriber(models, chosen(fspath(asr) if asr else setting(Path(recipe), "asr") if recipe else None))


def _checked(text: object) -> str:
    if not isinstance(text, str):
        raise InputError(f"the text is {type(text).__name__}; pass what was said as a str")
    if not text.strip():
        raise InputError("the text is empty; write what was said")
    return text


def _read(recording: object) -> tuple[str, str, Floats]:
    """Its id, what errors call it, and its samples."""
    from inritsu.formats.corpus import as_id
    from inritsu.kaldi.datadir import Source
    from inritsu.signal import audio

    if isinstance(recording, str | PathLike):
        path = Path(recording).absolute()
        if path.name.endswith("|"):  # which a `Source` would take for a command
            raise InputError(f"{recording} ends in |; give the name of an audio file")
        return as_id(path.stem), str(recording), audio.read_audio(Source(str(path)))
    if isinstance(recording, tuple | list) and len(recording) == 2:
        return "", "the audio", audio.from_array(*recording)
    raise InputError(f"the recording is {type(recording).__name__}; pass the path of a file, or (samples, rate)")
