"""Style-Bert-VITS2: a model's folder under Data/, as the toolkit's own steps 1 to 3 would leave it."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from inritsu.errors import InputError
from inritsu.exports.toolkits.toolkit import TRAIN, VALIDATION, Dataset, Toolkit, chained, write_json
from inritsu.exports.writers import Export
from inritsu.formats import sbv2
from inritsu.formats.text_only import esd_line
from inritsu.formats.toolkits import ExportConfig
from inritsu.languages import Language
from inritsu.storage.files import write_lines


class StyleBertVits2(Toolkit):
    title = "Style-Bert-VITS2"
    rate, has_fixed_rate = 44100, True
    shortest, longest = 0.39, 11.6  # its batches hold clips of 33 to 1,000 frames of 512 samples

    def __init__(self, language: Language, config: ExportConfig) -> None:
        super().__init__(language, config)
        if language.esd_code not in ("JP", "EN", "ZH"):
            raise InputError(f"{self.title} trains only Japanese, English and Mandarin; try --for piper or espnet")
        self._takes_phones = "sbv2.list" in language.exports

    def audio_folder(self, set_name: str) -> str:
        return "wavs" if self._takes_phones else "raw"

    def labels(self, one: Export) -> Mapping[str, Any]:
        return {"text": one.aloud, "fields": sbv2.fields(one.said, one.utterance) if self._takes_phones else ()}

    def write(self, dataset: Dataset, draft: Path) -> None:
        code, home = self.language.esd_code, f"Data/{dataset.name}"
        for set_name, file in {TRAIN: "esd.list", VALIDATION: "held_out.list"}.items():
            rows = ((clip.file_name, clip.speaker, code, clip.labels["text"]) for clip in dataset.sets[set_name])
            write_lines(draft / file, (esd_line(*row) for row in rows))
        if not self._takes_phones:
            return
        for set_name, file in {TRAIN: "train.list", VALIDATION: "val.list"}.items():
            clips = dataset.sets[set_name]
            lines = (sbv2.joined(f"{home}/{clip.file}", clip.speaker, clip.labels["fields"]) for clip in clips)
            write_lines(draft / file, lines)
        data = {
            "training_files": f"{home}/train.list",
            "validation_files": f"{home}/val.list",
            "n_speakers": len(dataset.speakers),
            "spk2id": {speaker.replace("|", "_"): i for i, speaker in enumerate(dataset.speakers)},
        }
        # What is not named here has the toolkit's defaults, which are those of its JP-Extra models.
        write_json(draft / "config.json", {"model_name": dataset.name, "train": {"epochs": 100}, "data": data})

    def next_steps(self, dataset: Dataset, folder: str) -> list[str]:
        home = f"Data/{dataset.name}"
        is_in_place = dataset.folder.parts[-2:] == ("Data", dataset.name)
        if self._takes_phones:
            advice = "Its own preprocessing would replace the labels, so leave that out."
            preparing = [
                f"cp -R pretrained_jp_extra {home}/models",
                f"python bert_gen.py --config {home}/config.json",
                f"python style_gen.py --config {home}/config.json",
                f"""sed 's/^model_name:.*/model_name: "{dataset.name}"/' default_config.yml > config.yml""",
            ]
        else:
            advice = "Outside Japanese it takes only the text."
            preparing = [f"python preprocess_all.py --model_name {dataset.name}"]
        commands = [
            *([] if is_in_place else [f"mkdir {home} && cp -R {folder}/. {home}"]),
            *preparing,
            f"python train_ms{'_jp_extra' * self._takes_phones}.py --config {home}/config.json --model {home}",
        ]
        return [f"Next, in the folder of {self.title}. {advice}", *chained(commands)]
