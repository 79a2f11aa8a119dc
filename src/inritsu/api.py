"""The Python interface. Everything heavy is imported at the first call, so that `import inritsu` is quick."""

from os import PathLike
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from inritsu.formats.toolkits import ExportConfig
    from inritsu.utterance import Utterance


class Accents:
    """A Japanese sentence's phones, pauses, accent phrases and nuclei, as `predict` returns them."""

    def __init__(self, utterance: "Utterance", config: "ExportConfig") -> None:
        self._utterance, self._config = utterance, config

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

    fit: float
    """The probability that the transcript is what was said. Below 0.5 it is suspect."""

    warnings: tuple[str, ...]
    """What a person should check: words that were heard otherwise, unread characters, noise and clipping."""

    def __init__(
        self, utterance: "Utterance", config: "ExportConfig", name: str, text: str, fit: float, warnings: list[str]
    ) -> None:
        super().__init__(utterance, config)
        self._name, self._text, self.fit, self.warnings = name, text, fit, tuple(warnings)

    @property
    def full(self) -> str:
        """HTS full-context labels with their times, as in out/full/."""
        from inritsu.formats import hts, toolkits

        contexts = toolkits.full_contexts(self._utterance, self._config)
        return "\n".join(hts.with_times(toolkits.on_frames(self._utterance, self._config), contexts))

    @property
    def textgrid(self) -> str:
        """A Praat TextGrid, as in out/textgrid/."""
        from inritsu.formats.textgrid import to_textgrid

        return to_textgrid(self._utterance, "ja")

    def to_dict(self) -> dict[str, Any]:
        """A record of out/labels.jsonl. Its id is the recording's name, or empty for samples; it has no speaker."""
        import json

        from inritsu.formats import toolkits

        return json.loads(toolkits.to_json(self._name, "", self._text, self._utterance, True, self.fit))


def label(
    recording: "str | PathLike[str] | tuple[ArrayLike, int]", text: str, *, recipe: str | PathLike[str] | None = None
) -> Labelling:
    """Label one Japanese recording of up to ten minutes from its sound and its transcript.

    `recording` is a file, or (samples, rate) as soundfile.read gives them. With `recipe`, use that recipe's settings
    and word list, and what it learned of its speaker. Bad input raises `InputError`.
    """
    from inritsu.commands.label import label_recording

    return label_recording(recording, text, recipe)


def predict(text: str, *, recipe: str | PathLike[str] | None = None) -> Accents:
    """The likeliest accents of Japanese text, with no audio, and pauses at its commas.

    With `recipe`, use that recipe's word list and what it learned from labels. Bad input raises `InputError`.
    """
    from inritsu.commands.predict import predict_text

    return predict_text(text, recipe)
