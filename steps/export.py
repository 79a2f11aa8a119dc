#!/usr/bin/env python3
"""A TextGrid and HTS labels for each utterance, into OUT, and this job's part of each list, into DIR."""

from collections.abc import Collection, Iterator
from contextlib import ExitStack
from pathlib import Path

from inritsu.formats import hts, ljspeech, sbv2, toolkits
from inritsu.formats.text_only import esd_line, plain_text
from inritsu.formats.textgrid import event_tier, to_textgrid
from inritsu.formats.toolkits import ExportConfig, Origin
from inritsu.kaldi import step
from inritsu.kaldi.config import load_config
from inritsu.kaldi.datadir import DataDir
from inritsu.languages import get_language
from inritsu.languages.language import Entry
from inritsu.recipe.checks import read_checks, read_model_name
from inritsu.recipe.speech import finished
from inritsu.signal.audio import read_audio, write_audio
from inritsu.storage.encodings import read_lines
from inritsu.storage.files import replacing
from inritsu.text.edits import as_said
from inritsu.workspace.outputs import Outputs

LISTS = ["labels.jsonl", "durations.txt", "esd.list"]


def prosody_lines(path: Path, names: Collection[str]) -> dict[str, str]:
    """Those of these ids. They are read back because trusted labels stand there as they were given."""
    lines = (line.partition(" ") for _, line in (read_lines(path, composed=False) if path.exists() else ()))
    return {name: tokens for name, _, tokens in lines if name in names}


def main() -> None:
    parser = step.arguments(__doc__, "data", "times", "labels", "dir", "out", parallel=True)
    parser.add_argument("--ali", type=Path, help="the alignment, which says how well each transcript fits")
    args = parser.parse_args()
    data, config = DataDir(args.data), load_config(ExportConfig, "export.conf", args.conf)
    utterances, language = finished(data, args.times, args.labels), get_language(data.language)
    out, keys = (
        Outputs(args.out, f"export.{args.job.number}"),
        {data.id[key]: key for key in data.in_id_order(utterances)},
    )
    own = {name: keys[name] for name in args.job.share(keys)}
    checks = read_checks(args.ali) if args.ali else {}
    model = read_model_name(args.ali) if args.ali else ""
    prosody = prosody_lines(args.out / "prosody.txt", own)
    speakers = len(set(data.speaker.values()))

    def export(key: str) -> Iterator[str]:
        """Write the utterance's own files, and give its line of each list."""
        name, utterance = data.id[key], utterances[key]
        framed, frames = toolkits.on_frames(utterance, config), toolkits.frame_durations(utterance, config)
        out.write_lines(f"mono/{name}.lab", hts.mono_labels(framed))
        tiers = language.tiers(utterance) | event_tier(utterance)
        out.write_lines(f"textgrid/{name}.TextGrid", [to_textgrid(tiers, utterance.duration)])
        origin = (
            Origin(model, check.fit, check.phones, check.recogniser) if (check := checks.get(key)) else Origin(model)
        )
        yield toolkits.to_json(name, data.speaker[key], data.text[key], utterance, language.has_accents, origin)
        yield f"{name} {' '.join(map(str, frames))}"
        wav = sbv2.wav_name(name, data.source(key), config.sbv2_wavs)
        yield esd_line(wav, data.speaker[key], language.esd_code, plain_text(data.text[key], utterance))
        if contexts := language.full_contexts(utterance, config):
            out.write_lines(f"full/{name}.lab", hts.with_times(framed, contexts))
        text = as_said(data.text[key], utterance)
        entry = Entry(name, data.speaker[key], text, data.source(key), utterance, prosody.get(name, "").split())
        yield from language.list_lines(entry._replace(has_company=speakers > 1), config)
        if config.ljspeech_wavs and ljspeech.LIST in language.lists:
            with out.replacing(f"{ljspeech.CLIPS}/{name}.wav") as path:
                write_audio(path, read_audio(data.source(key), config.rate), config.rate)

    with ExitStack() as stack:
        paths = [stack.enter_context(replacing(args.job.output(args.dir / name))) for name in (*LISTS, *language.lists)]
        files = [stack.enter_context(path.open("w", encoding="utf-8")) for path in paths]
        for _, lines in step.each(own.values(), lambda key: list(export(key)), args.job.output(args.dir / "failed")):
            for file, line in zip(files, lines, strict=True):
                print(line, file=file)
    if args.job.number == 1:
        for folder in ("mono", "full", "textgrid", ljspeech.CLIPS):
            out.remove_stale(folder, keys)


if __name__ == "__main__":
    step.run(main)
