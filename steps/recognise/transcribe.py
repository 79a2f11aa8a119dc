#!/usr/bin/env python3
"""Recognise DIR/speech window by window, into DIR/texts. A window that an earlier run finished is not done again."""

import json
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from inritsu.errors import InputError
from inritsu.kaldi import step
from inritsu.kaldi.datadir import Source
from inritsu.kaldi.tables import read_table, write_table
from inritsu.languages import get_language
from inritsu.pipeline.clip_lengths import ClipConfig, Part, divided
from inritsu.pipeline.pipeline import Pipeline
from inritsu.pipeline.recognition.judge import Verdict
from inritsu.pipeline.recognition.plan import Plan, Results, Stretch
from inritsu.pipeline.recognition.transcriber import Transcriber
from inritsu.recipe.folders import Folders
from inritsu.signal.audio import read_audio


def main() -> None:
    parser = step.arguments(__doc__, "dir", parallel=True)
    parser.add_argument("--lang", required=True)
    parser.add_argument("--lexicon", type=Path)
    args = parser.parse_args()
    pipeline = Pipeline(get_language(args.lang), Folders(args.conf), args.lexicon).ready_for_text()
    source, lengths = read_table(args.dir / "recogniser")["name"], pipeline.config(ClipConfig, "clips.conf")
    plan, results, transcriber = Plan(args.dir), Results(args.dir), Transcriber(pipeline, source)

    def lines(stretch: Stretch, verdict: Verdict) -> list[object]:
        parts = [Part(verdict.text, 0, stretch.end - stretch.start)]
        if plan.wanted[stretch.recording].split:
            with suppress(InputError):  # cutting the clips says so
                parts = divided(verdict.text, verdict.utterance, lengths.longest_for(False), lengths.shortest, True)
        return [
            (round(stretch.start + x.start, 2), round(stretch.start + x.end, 2), x.text, verdict.evidence)
            for x in parts
        ]

    def transcribe(stretches: Sequence[Stretch]) -> list[list[object]]:
        samples = [read_audio(Source(plan.wanted[name].path, start, end)) for name, start, end in stretches]
        verdicts = transcriber.window(samples)
        return [lines(one, verdict) if verdict else [] for one, verdict in zip(stretches, verdicts, strict=True)]

    def work(key: str) -> str:
        stretches = plan.windows[key]
        audio = [(plan.wanted[one.recording].fingerprint, plan.wanted[one.recording].split, one) for one in stretches]
        return json.dumps(results.once([source, args.lang, audio], lambda: transcribe(stretches)))

    texts = step.each(args.job.share(plan.windows), work, args.job.output(args.dir / "failed_texts"), isolate=True)
    write_table(args.job.output(args.dir / "texts"), dict(texts))


if __name__ == "__main__":
    step.run(main)
