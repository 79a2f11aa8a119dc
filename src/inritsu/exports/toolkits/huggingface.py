"""Hugging Face's datasets: an audio folder, with a subfolder and a metadata.jsonl for each split."""

import json
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from inritsu.exports.json_record import to_dict
from inritsu.exports.toolkits.toolkit import Dataset, ExportedClip, Toolkit, python_command
from inritsu.exports.writers import Export
from inritsu.findings import warnings
from inritsu.storage.files import write_lines


class HuggingFace(Toolkit):
    """The loader infers each split's columns by itself and wants them equal, so no cell is null and no list empty."""

    title = "Hugging Face"

    def audio_folder(self, set_name: str) -> str:
        return set_name

    def labels(self, one: Export) -> Mapping[str, Any]:
        record = to_dict(one.record, one.language)
        columns = {
            "text": one.plain,
            "normalized_text": one.aloud,
            "language": one.language.code,
            "tokens": " ".join(one.tokens),
            "warnings": "; ".join(warnings(one.record.findings)),
            "words": [_timed(word, "text") for word in record["words"]],
            "phones": [_timed(phone, "phone") for phone in record["phones"]],
            "morae": record["morae"],
            "phrases": record["phrases"],
        }
        return {"columns": json.dumps(columns, ensure_ascii=False), "measures": one.record.measures}

    def write(self, dataset: Dataset, draft: Path) -> None:
        names = sorted({name for clip in dataset.clips for name in clip.labels["measures"]})

        def row(clip: ExportedClip) -> str:
            head = {"file_name": clip.file_name, "id": clip.id, "speaker": clip.speaker, "duration": clip.seconds}
            own = clip.labels["measures"]
            measures = {name: math.nan if own.get(name) is None else float(own[name]) for name in names}
            return json.dumps(head | measures | json.loads(clip.labels["columns"]), ensure_ascii=False)

        for name, clips in dataset.sets.items():
            if clips:
                write_lines(draft / name / "metadata.jsonl", map(row, clips))

    def next_steps(self, dataset: Dataset, folder: str) -> list[str]:
        loading = ["import sys, datasets", 'print(datasets.load_dataset("audiofolder", data_dir=sys.argv[1]))']
        return ["Next, load the dataset:", *python_command(loading, folder)]


def _timed(span: Mapping[str, Any], symbol: str) -> dict[str, Any]:
    return {name: span[name] for name in (symbol, "start", "end")}
