"""Kaldi and ESPnet: a data directory for each set."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from inritsu.exports.toolkits.toolkit import TRAIN, VALIDATION, Dataset, ExportedClip, Toolkit, command
from inritsu.exports.writers import Export
from inritsu.formats import ctm
from inritsu.formats.toolkits import ExportConfig
from inritsu.kaldi.datadir import DataDir, DataRow, Source, write_data_dir
from inritsu.kaldi.tables import write_table
from inritsu.languages import Language
from inritsu.storage.files import printable, write_lines


def _data_dirs(dataset: Dataset, draft: Path) -> Iterator[tuple[Path, dict[str, ExportedClip]]]:
    """Write the data directory of each set that has clips, and yield it with its clips by their Kaldi keys."""
    for name, clips in dataset.sets.items():
        if not clips:
            continue
        rows = (
            DataRow(id_, speaker, Source(str(dataset.folder / file)), printable(labels["text"]), seconds)
            for id_, speaker, file, seconds, labels in clips
        )
        write_data_dir(draft / name, rows)
        by_id = {clip.id: clip for clip in clips}
        yield draft / name, {key: by_id[id_] for key, id_ in DataDir(draft / name).id.items()}


def _copying(dataset: Dataset, folder: str) -> list[str]:
    """Return the commands that copy the data directories into a recipe, under the name of the voice."""
    sets = [name for name, clips in dataset.sets.items() if clips]
    copies = (f"cp -R {folder}/{name}/. data/{dataset.name}_{name}" for name in sets)
    return [f"  {line} &&" for line in ("mkdir -p data", *copies)]


class Kaldi(Toolkit):
    title = "Kaldi"
    rate = 16000
    has_absolute_paths = True

    def labels(self, one: Export) -> Mapping[str, Any]:
        """The lines of the two alignments lack their keys, which depend on the other clips of the set."""
        phones, words = ctm.phone_lines("", one.utterance), ctm.word_lines("", one.utterance)
        return {"text": one.aloud, "phones.ctm": list(phones), "words.ctm": list(words)}

    def write(self, dataset: Dataset, draft: Path) -> None:
        for data, clips in _data_dirs(dataset, draft):
            for file in ("phones.ctm", "words.ctm"):
                write_lines(data / file, (key + line for key, clip in clips.items() for line in clip.labels[file]))

    def next_steps(self, dataset: Dataset, folder: str) -> list[str]:
        features = f"steps/make_mfcc.sh --nj 1 data/{dataset.name}_{TRAIN}"
        return ["Next, in a recipe of Kaldi:", *_copying(dataset, folder), *command(features)]


class Espnet(Toolkit):
    title = "ESPnet"
    shortest, longest = 0.1, 20.0
    has_absolute_paths = True

    def __init__(self, language: Language, config: ExportConfig) -> None:
        super().__init__(language, config)
        self.rate = config.rate

    def labels(self, one: Export) -> Mapping[str, Any]:
        centred = replace(one, config=replace(one.config, centred=True))  # as ESPnet's frames are
        return {"text": " ".join(one.tokens), "durations": " ".join(map(str, centred.token_frames))}

    def write(self, dataset: Dataset, draft: Path) -> None:
        for data, clips in _data_dirs(dataset, draft):
            write_table(data / "durations", {key: clip.labels["durations"] for key, clip in clips.items()})

    def next_steps(self, dataset: Dataset, folder: str) -> list[str]:
        train = f"{dataset.name}_{TRAIN}"
        valid = f"{dataset.name}_{VALIDATION}" if dataset.sets[VALIDATION] else "YOUR_VALIDATION_SET"
        speakers = len(dataset.speakers)
        return [
            "Next, train FastSpeech 2 in a recipe of ESPnet, such as egs2/ljspeech/tts1:",
            *_copying(dataset, folder),
            *command(
                f"./tts.sh --stage 2 --train_set {train} --valid_set {valid} --test_sets {valid}",
                f"--srctexts data/{train}/text --token_type phn --g2p none --cleaner none",
                f"--fs {dataset.rate} --n_shift {self.config.hop} --teacher_dumpdir data --write_collected_feats true",
                f"--use_sid true --train_args '--tts_conf spks={speakers + 1}'" if speakers > 1 else "",
                "--train_config conf/tuning/train_fastspeech2.yaml",
            ),
        ]
