#!/usr/bin/env python3
"""A TextGrid and HTS labels for each utterance, into OUT, and this job's part of each list, into DIR."""

from collections.abc import Iterator
from contextlib import ExitStack

from inritsu.bookkeeping.outputs import Outputs
from inritsu.formats import hts, kana_labels, toolkits
from inritsu.formats.textgrid import write_textgrid
from inritsu.formats.toolkits import ExportConfig
from inritsu.kaldi import step
from inritsu.kaldi.config import load_config
from inritsu.kaldi.datadir import DataDir
from inritsu.recipe.speech import finished
from inritsu.storage.files import replacing
from inritsu.text.ja.criteria import rephrase
from inritsu.utterance import Utterance

LISTS, ACCENT_LISTS = ["labels.jsonl", "durations.txt"], ["voicevox.txt", "katakana.txt", "tones.txt"]


def full_labels(utterance: Utterance, config: ExportConfig) -> list[str]:
    from inritsu.text.ja.openjtalk import grammar_codes  # other languages never load Open JTalk

    contexts = hts.full_contexts(
        rephrase(utterance, config.phrases), grammar_codes, config.flat_type == "zero", config.dialect
    )
    return hts.with_times(utterance, contexts)


def main() -> None:
    args = step.arguments(__doc__, "data", "times", "labels", "dir", "out", parallel=True).parse_args()
    data, config = DataDir(args.data), load_config(ExportConfig, "export.conf", args.conf)
    utterances, accented = finished(data, args.times, args.labels), data.language == "ja"
    out, keys = (
        Outputs(args.out, f"export.{args.job.number}"),
        {data.id[key]: key for key in data.in_id_order(utterances)},
    )

    def export(key: str) -> Iterator[str]:
        """Write the utterance's own files, and give its line of each list."""
        name, utterance = data.id[key], utterances[key]
        out.write_lines(f"mono/{name}.lab", hts.mono_labels(utterance))
        with out.replacing(f"textgrid/{name}.TextGrid") as path:
            write_textgrid(path, utterance, data.language)
        yield toolkits.to_json(name, data.speaker[key], data.text[key], utterance, accented)
        yield f"{name} {' '.join(map(str, toolkits.frame_durations(utterance, config)))}"
        if accented:
            out.write_lines(f"full/{name}.lab", full_labels(utterance, config))
            yield f"{name} {kana_labels.to_voicevox(utterance)}"
            yield f"{name}: {kana_labels.to_symbols(utterance)}"
            yield "|".join(
                [name, *(" ".join(map(str, row)) for row in zip(*toolkits.phones_and_tones(utterance), strict=True))]
            )

    with ExitStack() as stack:
        paths = [
            stack.enter_context(replacing(args.job.output(args.dir / name))) for name in LISTS + ACCENT_LISTS * accented
        ]
        files = [stack.enter_context(path.open("w", encoding="utf-8")) for path in paths]
        own = [keys[name] for name in args.job.share(keys)]
        for _, lines in step.each(own, lambda key: list(export(key)), args.job.output(args.dir / "failed")):
            for file, line in zip(files, lines, strict=True):
                print(line, file=file)
    if args.job.number == 1:
        for folder in ("mono", "full", "textgrid"):
            out.remove_stale(folder, keys)


if __name__ == "__main__":
    step.run(main)
