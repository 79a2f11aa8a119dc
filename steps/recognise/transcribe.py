#!/usr/bin/env python3
"""Recognise DIR/speech stretch by stretch, into DIR/texts. One that an earlier run finished is not done again."""

import json
from contextlib import suppress
from pathlib import Path

from inritsu.corpus.clip_lengths import ClipConfig, divided
from inritsu.corpus.recognition.plan import RecognitionPlan, Stretch
from inritsu.corpus.recognition.transcriber import Transcriber
from inritsu.errors import InputError
from inritsu.kaldi import step
from inritsu.kaldi.datadir import Source
from inritsu.kaldi.tables import read_table, write_table
from inritsu.signal.audio import read_audio
from inritsu.workspace.cache import Results
from inritsu.workspace.models import Models


def main() -> None:
    parser = step.arguments(__doc__, "dir", parallel=True)
    parser.add_argument("--lang", required=True)
    parser.add_argument("--lexicon", type=Path)
    args = parser.parse_args()
    models = Models.for_import(args.lang, args.lexicon, args.conf).ready_for_text()
    source, lengths = read_table(args.dir / "recogniser")["name"], models.config(ClipConfig, "clips.conf")
    plan, results, transcriber = RecognitionPlan(args.dir), Results(args.dir / "done"), Transcriber(models, source)

    def lines(stretch: Stretch) -> list[object]:
        wanted = plan.wanted[stretch.recording]
        if not (verdict := transcriber.stretch(read_audio(Source(wanted.path, stretch.start, stretch.end)))):
            return []
        parts = [verdict.whole]
        if wanted.split:
            with suppress(InputError):  # cutting the clips says so
                parts = divided(verdict.text, verdict.utterance, lengths.longest_for(False), lengths.shortest, True)
        return [
            (round(stretch.start + start, 2), round(stretch.start + end, 2), text, evidence)
            for (text, start, end), evidence in zip(parts, verdict.evidence_of(parts), strict=True)
        ]

    def work(key: str) -> str:
        stretch = plan.stretches[key]
        wanted = plan.wanted[stretch.recording]
        return json.dumps(
            results.once([source, args.lang, wanted.fingerprint, wanted.split, stretch], lambda: lines(stretch))
        )

    texts = step.each(args.job.share(plan.stretches), work, args.job.output(args.dir / "failed_texts"), isolate=True)
    write_table(args.job.output(args.dir / "texts"), dict(texts))


if __name__ == "__main__":
    step.run(main)
