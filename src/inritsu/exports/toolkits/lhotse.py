"""lhotse: a manifest of cuts for each set, with alignments and measures."""

import gzip
import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from inritsu.exports.json_record import to_dict
from inritsu.exports.toolkits.toolkit import TRAIN, Dataset, ExportedClip, Toolkit, python_command
from inritsu.exports.writers import Export


class Lhotse(Toolkit):
    title = "lhotse"

    def labels(self, one: Export) -> Mapping[str, Any]:
        """The fields are kept as JSON, which takes a tenth of the memory."""
        record = to_dict(one.record, one.language)
        alignment = {
            "word": _items(record["words"], "text"),
            "mora": _items(record["morae"], "text"),
            "phone": _items(record["phones"], "phone"),
        }
        custom = {
            **{name: value for name, value in one.record.measures.items() if value is not None},
            "normalized_text": one.aloud,
            "tokens": one.tokens,
            "phrases": record["phrases"],
            "findings": record["findings"],
        }
        fields = {"text": one.plain, "language": one.language.code, "alignment": alignment, "custom": custom}
        return {"supervision": json.dumps(fields, ensure_ascii=False)}

    def write(self, dataset: Dataset, draft: Path) -> None:
        for name, clips in dataset.sets.items():
            if clips:
                with gzip.GzipFile(draft / f"cuts_{name}.jsonl.gz", "wb", compresslevel=4, mtime=0) as file:
                    for clip in clips:
                        file.write(f"{json.dumps(_cut(clip, dataset.rate), ensure_ascii=False)}\n".encode())

    def next_steps(self, dataset: Dataset, folder: str) -> list[str]:
        loading = [
            "import sys, lhotse",
            f'cuts = lhotse.load_manifest(sys.argv[1] + "/cuts_{TRAIN}.jsonl.gz")',
            "cuts.with_recording_path_prefix(sys.argv[1]).describe()",
        ]
        return ["Next, load the cuts, whose paths start at the folder:", *python_command(loading, folder)]


def _items(spans: Iterable[Mapping[str, Any]], symbol: str) -> list[list[object]]:
    """Return an alignment as lhotse stores one: for each item a symbol, a start, a duration and a score."""
    return [[span[symbol], span["start"], round(span["end"] - span["start"], 6), None] for span in spans]


def _cut(clip: ExportedClip, rate: int) -> dict[str, Any]:
    whole = {"id": clip.id, "start": 0.0, "duration": clip.seconds, "channel": 0}
    recording = {
        "id": clip.id,
        "sources": [{"type": "file", "channels": [0], "source": clip.file}],
        "sampling_rate": rate,
        "num_samples": round(clip.seconds * rate),
        "duration": clip.seconds,
        "channel_ids": [0],
    }
    supervision = whole | {"recording_id": clip.id, "speaker": clip.speaker} | json.loads(clip.labels["supervision"])
    return whole | {"supervisions": [supervision], "recording": recording, "type": "MonoCut"}
