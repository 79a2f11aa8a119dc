#!/usr/bin/env python3
"""Rank the utterances by doubt, into OUT/review.tsv and the page OUT/report.html."""

import os
import zlib
from collections import Counter
from pathlib import Path
from urllib.parse import quote

import numpy as np

from inritsu.align.doubt import Misfit
from inritsu.bookkeeping.outputs import Outputs
from inritsu.errors import InputError
from inritsu.kaldi import step
from inritsu.kaldi.archive import read_scp
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.progress import reported
from inritsu.kaldi.tables import Table
from inritsu.recipe.speech import finished
from inritsu.recipe.verdicts import read_verdicts
from inritsu.report import page
from inritsu.report.review import heard_doubts, review, transcript_doubts
from inritsu.signal import audio
from inritsu.storage.files import write_tsv
from inritsu.utterance import Utterance, dictionary_phrasing

PAGE_LIMIT = 20_000  # the most doubtful utterances that the page holds


def tally(utterance: Utterance) -> Counter[str]:
    expected = {phrase[:3] for phrase in dictionary_phrasing(utterance).phrases}
    return Counter(
        phrases=len(utterance.phrases),
        pauses=len(utterance.pauses) - 1,
        differ=sum(phrase[:3] not in expected for phrase in utterance.phrases),
        unsure=sum((phrase.confidence or 0) < 0.6 for phrase in utterance.phrases),
        trusted=int(all(phrase.confidence == 1 for phrase in utterance.phrases)),
    )


def main() -> None:
    args = step.arguments(__doc__, "data", "ali", "times", "labels", "out").parse_args()
    data, out = DataDir(args.data), Outputs(args.out, "review")
    utterances, f0, accented = (
        finished(data, args.times, args.labels),
        read_scp(args.data / "f0.scp"),
        data.language == "ja",
    )
    keys, verdicts = data.in_id_order(utterances), read_verdicts(args.ali)
    if verdicts:
        fits = {key: heard_doubts(verdicts[key]) for key in keys}
    else:
        misfits = Table(args.ali / "misfit", lambda line: Misfit(*map(float, line.split())))
        fits = transcript_doubts({key: misfits[key] for key in keys})
    doubts, counts = {}, Counter[str]()
    for key, utterance in step.each(fits, utterances.__getitem__):
        doubts[key] = review(utterance, fits[key])
        counts += tally(utterance)
    ranked = sorted(doubts, key=lambda key: -doubts[key].score)
    with out.replacing("review.tsv") as path:
        write_tsv(
            path, ("id", "score", "reason"), ((data.id[k], f"{doubts[k].score:.4f}", doubts[k].reason) for k in ranked)
        )

    def playable(key: str) -> tuple[str, float]:
        """The recording itself if a browser can play it, or else a copy."""
        source = data.source(key)
        path, start = Path(source.location), source.start
        try:
            if not audio.plays_in_browsers(source):
                path, start = args.out / "audio" / f"{data.id[key]}.wav", 0.0
                audio.write_audio(path, audio.read_audio(source))
        except InputError as error:  # the page says so if it is played
            print(error)
        return quote(os.path.relpath(path.resolve(), args.out.resolve())), start

    suspects = sum(fits[key].suspect for key in ranked)
    faulty = sum(bool(verdicts[key].audio_faults) for key in ranked if key in verdicts)
    counted = f"{suspects} of the {len(ranked)} transcripts {'is' if suspects == 1 else 'are'} suspect"
    counted += f", and {faulty} of the recordings noisy or clipped" * bool(faulty)
    print(f"note: {counted}" + "; see out/review.tsv" * bool(suspects + faulty))
    summary = {
        "utterances"
        if len(ranked) <= PAGE_LIMIT
        else f"utterances; the {PAGE_LIMIT:,} most doubtful are here": f"{len(ranked):,}",
        "minutes": f"{sum(data.duration[key] for key in ranked) / 60:,.1f}",
        "speakers": f"{len(data.by_speaker(ranked)):,}",
        "left out (failed.tsv)": f"{len(data.id) - len(ranked) + left_at_import(args.data):,}",
        "suspect transcripts": f"{suspects:,}",
        "pauses": f"{counts['pauses']:,}",
    }
    if accented:
        summary["accent phrases"] = f"{counts['phrases']:,}"
        summary["unlike the dictionary"] = f"{counts['differ'] / counts['phrases']:.0%}"
        summary["under 60% sure"] = f"{counts['unsure'] / counts['phrases']:.0%}"
        summary["with your labels"] = f"{counts['trusted']:,}"
    entries = (
        page.entry(
            data.id[k], data.text[k], doubts[k], playable(k), utterances[k], f0[k] if k in f0 else np.zeros(0), accented
        )
        for k in reported(ranked[:PAGE_LIMIT])
    )
    recipe = args.out.resolve().parent
    out.write_lines("report.html", page.page(recipe.name, f"{zlib.crc32(bytes(recipe)):08x}", summary, entries))


def left_at_import(data: Path) -> int:
    return len(Table(data / "failed_import", str)) if (data / "failed_import").exists() else 0


if __name__ == "__main__":
    step.run(main)
