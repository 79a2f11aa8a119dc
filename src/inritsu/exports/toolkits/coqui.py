"""Coqui TTS: lists for its `coqui` formatter, which keeps speakers apart, and the settings of a VITS model."""

from pathlib import Path
from typing import Any

from inritsu.exports.toolkits.toolkit import TRAIN, VALIDATION, Dataset, Toolkit, command, write_json
from inritsu.formats.ljspeech import cell
from inritsu.storage.files import write_lines

_PHONEMIZERS = {"openjtalk": "ja-jp", "pinyin": "zh-cn", "arpabet": "en-us"}  # others go by their language's code


class Coqui(Toolkit):
    title = "Coqui TTS"
    rate = 22050

    def write(self, dataset: Dataset, draft: Path) -> None:
        for name, clips in dataset.sets.items():
            rows = ("|".join([clip.file, cell(clip.labels["text"]), cell(clip.speaker)]) for clip in clips)
            write_lines(draft / f"metadata_{name}.csv", ["audio_file|text|speaker_name", *rows])
        has_validation, has_speakers = bool(dataset.sets[VALIDATION]), len(dataset.speakers) > 1
        tests = [[clip.labels["text"], *[clip.speaker] * has_speakers] for clip in dataset.sets[VALIDATION][:5]]
        lists = {
            "formatter": "coqui",
            "dataset_name": dataset.name,
            "path": ".",
            "meta_file_train": f"metadata_{TRAIN}.csv",
            "meta_file_val": f"metadata_{VALIDATION}.csv" if has_validation else "",
            "language": self.language.code,
        }
        config = {
            "model": "vits",
            "run_name": dataset.name,
            "output_path": f"../{dataset.name}-runs",
            "datasets": [lists],
            "audio": {"sample_rate": dataset.rate},
            "model_args": {"use_speaker_embedding": has_speakers},
            "test_sentences": tests,
        }
        write_json(draft / "config.json", config | self._text_settings(dataset))

    def _text_settings(self, dataset: Dataset) -> dict[str, Any]:
        if self.language.phone_set == "user":  # no phonemizer knows the language, so the model learns its letters
            letters = {letter for clip in dataset.clips for letter in cell(clip.labels["text"])} - {" "}
            characters = {
                "pad": "<PAD>",
                "blank": "<BLNK>",
                "characters": "".join(sorted(letters)),
                "punctuations": " ",
            }
            return {"characters": characters}
        return {
            "use_phonemes": True,
            "phoneme_language": _PHONEMIZERS.get(self.language.phone_set, self.language.code),
            "phoneme_cache_path": f"../{dataset.name}-runs/phonemes/{dataset.digest[:8]}",
            "text_cleaner": "multilingual_phoneme_cleaners",
        }

    def next_steps(self, dataset: Dataset, folder: str) -> list[str]:
        training = f"(cd {folder} && python -m TTS.bin.train_tts --config_path config.json)"
        return ["Next, train. To start from a VITS checkpoint, add --restore_path:", *command(training)]
