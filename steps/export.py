#!/usr/bin/env python3
"""A TextGrid and HTS labels for each utterance, into OUT."""

from inritsu.formats import hts
from inritsu.formats.textgrid import write_textgrid
from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir
from inritsu.recipe.outputs import Outputs
from inritsu.recipe.speech import finished
from inritsu.text.ja.openjtalk import grammar_codes


def main() -> None:
    args = step.arguments(__doc__, "data", "ali", "labels", "dir", "out", parallel=True).parse_args()
    data, labelled = DataDir(args.data), finished(DataDir(args.data), args.ali, args.labels)
    out = Outputs(args.out, f"export.{args.job.number}")

    def work(key: str) -> None:
        name, utterance = data.id[key], labelled[key]
        out.write_lines(f"mono/{name}.lab", hts.mono_labels(utterance))
        if data.language == "ja":
            out.write_lines(f"full/{name}.lab", hts.with_times(utterance, hts.full_contexts(utterance, grammar_codes)))
        with out.replacing(f"textgrid/{name}.TextGrid") as path:
            write_textgrid(path, utterance, data.language)

    keys = data.in_id_order(labelled)
    for _ in step.each(args.job.share(keys), work, args.job.output(args.dir / "failed")):
        pass
    if args.job.number == 1:
        for folder in ("mono", "full", "textgrid"):
            out.remove_stale(folder, {data.id[key] for key in keys})


if __name__ == "__main__":
    step.run(main)
