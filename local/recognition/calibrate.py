#!/usr/bin/env python3
"""Fit the probability that a recognised text is exactly right, on the tuning speakers of CORPORA, into FILE.

Whisper's hypotheses are kept in CACHE.
"""

import numpy as np
from sklearn.linear_model import LogisticRegression

from inritsu.asr import store
from inritsu.asr.confidence import Confidence
from inritsu.kaldi import step
from inritsu.kaldi.datadir import Source
from inritsu.pipeline.loading import load
from inritsu.signal.audio import read_audio
from inritsu.training import recognition

CAUTION = 3  # by which the odds are divided, so that about nine in ten of the texts that pass are right


def main() -> None:
    parser = step.arguments(__doc__, "corpora", "cache", "file", conf=False)
    parser.add_argument("--asr", default=store.DEFAULT)
    args = parser.parse_args()
    pipeline = load("ja")
    pipeline.fetch_encoder()
    spoken = recognition.spoken_in(args.corpora, "tune", minutes=60)
    transcriber = recognition.CachingTranscriber(pipeline, args.asr, args.cache)
    clips = [recognition.listened(pipeline, read_audio(Source(str(one.path)))) for one in spoken]
    references = [
        recognition.reference_of(pipeline, one, args.corpora, clip) for one, clip in zip(spoken, clips, strict=True)
    ]
    results = zip(recognition.as_clips(transcriber, pipeline, clips), references, strict=True)
    done = [(outcome, outcome.units == reference) for (_, outcome), reference in results if outcome]
    regression = LogisticRegression().fit([outcome.measures for outcome, _ in done], [right for _, right in done])
    confidence = Confidence(regression.coef_[0], float(regression.intercept_[0] - np.log(CAUTION)))
    confidence.save(args.file)
    passed = [right for outcome, right in done if outcome.is_trusted(confidence)]
    print(
        f"{sum(right for _, right in done)} of {len(done)} are right; {len(passed)} pass, {sum(passed)} of them right"
    )


if __name__ == "__main__":
    step.run(main)
