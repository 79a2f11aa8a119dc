"""F5-TTS: the list that its prepare_csv_wavs.py reads."""

from pathlib import Path

from inritsu.exports.toolkits.toolkit import TRAIN, VALIDATION, Dataset, Toolkit, chained
from inritsu.formats.ljspeech import cell
from inritsu.storage.files import write_lines

_LISTS = {TRAIN: "metadata.csv", VALIDATION: "validation.csv"}


class F5(Toolkit):
    title = "F5-TTS"
    rate = 24000
    shortest, longest = 0.3, 30.0
    has_absolute_paths = True

    def write(self, dataset: Dataset, draft: Path) -> None:
        for name, clips in dataset.sets.items():
            rows = (f"{dataset.folder / clip.file}|{cell(clip.labels['text'])}" for clip in clips)
            write_lines(draft / _LISTS[name], ["audio_file|text", *rows])

    def next_steps(self, dataset: Dataset, folder: str) -> list[str]:
        preparing = "python src/f5_tts/train/datasets/prepare_csv_wavs.py"
        commands = [
            f"{preparing} {folder}/{_LISTS[TRAIN]} data/{dataset.name}_pinyin",
            f"f5-tts_finetune-cli --dataset_name {dataset.name} --finetune",
        ]
        return [f"Next, in the folder of {self.title}:", *chained(commands)]
