"""Piper: a list of recordings, each with the ids of the phonemes that were heard."""

import shlex
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from inritsu.exports.toolkits.piper_phonemes import BEGIN, END, NOTATIONS, PAD, Notation, numbered
from inritsu.exports.toolkits.toolkit import TRAIN, VALIDATION, Dataset, Toolkit, command, write_json
from inritsu.exports.writers import Export
from inritsu.formats.ljspeech import cell
from inritsu.storage.files import write_lines

_LISTS = {TRAIN: "metadata.csv", VALIDATION: "validation.csv"}
_BATCH = 32


class Piper(Toolkit):
    title = "Piper"
    rate = 22050

    @property
    def _notation(self) -> Notation:
        return NOTATIONS[self.language.phone_set]

    def require_symbols(self, one: Export) -> None:
        self._notation.phonemes(one)

    def labels(self, one: Export) -> Mapping[str, Any]:
        return {"text": one.plain, "phonemes": self._notation.phonemes(one)}

    def write(self, dataset: Dataset, draft: Path) -> None:
        notation = self._notation
        if not notation.ids:
            heard = {phoneme for clip in dataset.clips for phoneme in clip.labels["phonemes"]}
            notation = notation._replace(ids=numbered([PAD, BEGIN, END, *sorted(heard - {PAD, BEGIN, END})]))
            write_json(draft / "phonemes.json", notation.ids)
        for name, clips in dataset.sets.items():
            lines = []
            for clip in clips:
                speaker = [cell(clip.speaker)] if len(dataset.speakers) > 1 else []
                ids = notation.to_ids(clip.labels["phonemes"])
                lines.append("|".join([clip.file_name, *speaker, cell(clip.labels["text"]), ids]))
            write_lines(draft / _LISTS[name], lines)

    def next_steps(self, dataset: Dataset, folder: str) -> list[str]:
        """Piper knows a cached utterance only by its row and its text, so each export gets a cache of its own."""
        count = len(dataset.sets[TRAIN])
        batch = min(_BATCH, max(count // 4, 1))
        own_phonemes = "" if self._notation.ids else f" --data.phonemes_path {folder}/phonemes.json"
        watched = min(max(count // 50, 1), count - 1)  # Piper draws its own validation clips from the one list
        return [
            "Next, train. To start from one of Piper's voices, add --ckpt_path with its checkpoint:",
            *command(
                f"python -m piper.train fit --data.voice_name {dataset.name}",
                f"--data.csv_path {folder}/{_LISTS[TRAIN]} --data.audio_dir {folder}/wavs",
                f"--data.dataset_type phoneme_ids --data.phoneme_type {self._notation.phoneme_type}{own_phonemes}",
                f"--data.espeak_voice {shlex.quote(self._voice(dataset))} --data.trim_silence false",
                f"--data.validation_split {(watched + 0.5) / count:.3g} --data.num_test_examples {min(watched, 5)}",
                f"--data.cache_dir {dataset.name}-cache/{dataset.digest[:8]} --data.batch_size {batch}",
                f"--data.config_path {dataset.name}.onnx.json",
                f"--model.sample_rate {dataset.rate} --model.num_speakers {len(dataset.speakers)}",
            ),
        ]

    def _voice(self, dataset: Dataset) -> str:
        """Return the voice of eSpeak NG that says new text with the phonemes of this corpus."""
        if self.language.phone_set == "sampa":
            return "es" if any("θ" in clip.labels["phonemes"] for clip in dataset.clips) else "es-419"
        return {"arpabet": "en-us", "pinyin": "cmn"}.get(self.language.phone_set, self.language.code)
