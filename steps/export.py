#!/usr/bin/env python3
"""A TextGrid and HTS labels for each utterance, into OUT, and this job's part of each list, into DIR."""

from collections.abc import Collection, Iterator
from contextlib import ExitStack
from pathlib import Path

from inritsu.bookkeeping.outputs import Outputs
from inritsu.formats import espnet, hts, kana_labels, sbv2, toolkits
from inritsu.formats.textgrid import write_textgrid
from inritsu.formats.toolkits import ExportConfig
from inritsu.kaldi import step
from inritsu.kaldi.config import load_config
from inritsu.kaldi.datadir import DataDir, Source
from inritsu.recipe.speech import finished
from inritsu.recipe.verdicts import read_verdicts
from inritsu.storage.encodings import read_lines
from inritsu.storage.files import replacing

LISTS = ["labels.jsonl", "durations.txt"]
ACCENT_LISTS = ["voicevox.txt", "katakana.txt", "tones.txt", "espnet_durations.txt", "sbv2.list"]


def sbv2_wav(name: str, source: Source, config: ExportConfig) -> str:
    """Style-Bert-VITS2 names its features by replacing ".wav" in the path, so it would write over any other file."""
    is_whole_wav = source == Source(source.location) and source.location.endswith(".wav") and "|" not in source.location
    if is_whole_wav and not config.sbv2_wavs:
        return str(Path(source.location).absolute())
    return str(Path(config.sbv2_wavs or "wavs", f"{name}.wav"))


def prosody_lines(path: Path, names: Collection[str]) -> dict[str, str]:
    """Those of these ids. They are read back because trusted labels stand there as they were given."""
    lines = (line.partition(" ") for _, line in (read_lines(path, composed=False) if path.exists() else ()))
    return {name: tokens for name, _, tokens in lines if name in names}


def main() -> None:
    parser = step.arguments(__doc__, "data", "times", "labels", "dir", "out", parallel=True)
    parser.add_argument("--ali", type=Path, help="the alignment, which says how well each transcript fits")
    args = parser.parse_args()
    data, config = DataDir(args.data), load_config(ExportConfig, "export.conf", args.conf)
    utterances, accented = finished(data, args.times, args.labels), data.language == "ja"
    out, keys = (
        Outputs(args.out, f"export.{args.job.number}"),
        {data.id[key]: key for key in data.in_id_order(utterances)},
    )
    own = {name: keys[name] for name in args.job.share(keys)}
    verdicts = read_verdicts(args.ali) if args.ali else {}
    prosody = prosody_lines(args.out / "prosody.txt", own)

    def export(key: str) -> Iterator[str]:
        """Write the utterance's own files, and give its line of each list."""
        name, utterance = data.id[key], utterances[key]
        framed, frames = toolkits.on_frames(utterance, config), toolkits.frame_durations(utterance, config)
        out.write_lines(f"mono/{name}.lab", hts.mono_labels(framed))
        with out.replacing(f"textgrid/{name}.TextGrid") as path:
            write_textgrid(path, utterance, data.language)
        fit = verdicts[key].fit if key in verdicts else None
        yield toolkits.to_json(name, data.speaker[key], data.text[key], utterance, accented, fit)
        yield f"{name} {' '.join(map(str, frames))}"
        if accented:
            out.write_lines(f"full/{name}.lab", hts.with_times(framed, toolkits.full_contexts(utterance, config)))
            yield f"{name} {kana_labels.to_voicevox(utterance)}"
            yield f"{name}: {kana_labels.to_symbols(utterance)}"
            yield "|".join(
                [name, *(" ".join(map(str, row)) for row in zip(*toolkits.phones_and_tones(utterance), strict=True))]
            )
            tokens = prosody.get(name, "").split() or espnet.to_tokens(utterance)
            yield f"{name} {' '.join(map(str, espnet.token_durations(tokens, utterance, frames)))}"
            yield sbv2.to_line(sbv2_wav(name, data.source(key), config), data.speaker[key], data.text[key], utterance)

    with ExitStack() as stack:
        paths = [
            stack.enter_context(replacing(args.job.output(args.dir / name))) for name in LISTS + ACCENT_LISTS * accented
        ]
        files = [stack.enter_context(path.open("w", encoding="utf-8")) for path in paths]
        for _, lines in step.each(own.values(), lambda key: list(export(key)), args.job.output(args.dir / "failed")):
            for file, line in zip(files, lines, strict=True):
                print(line, file=file)
    if args.job.number == 1:
        for folder in ("mono", "full", "textgrid"):
            out.remove_stale(folder, keys)


if __name__ == "__main__":
    step.run(main)
