#!/usr/bin/env python3
"""Fit the probability that a recognised text is exactly right, on the tuning speakers of CORPORA, into DIR.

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


def main() -> None:
    parser = step.arguments(__doc__, "corpora", "cache", "dir", conf=False)
    parser.add_argument("--asr", default=store.DEFAULT)
    parser.add_argument("--encoder")
    args = parser.parse_args()
    pipeline = load("ja", encoder=args.encoder)
    pipeline.fetch_encoder()
    spoken = recognition.spoken_in(args.corpora, "tune", minutes=60)
    transcriber = recognition.CachingTranscriber(pipeline, args.asr, args.cache)
    results = recognition.as_clips(transcriber, pipeline, [read_audio(Source(str(one.path))) for one in spoken])
    done = [(one, outcome) for one, (_, outcome) in zip(spoken, results, strict=True) if outcome]
    right = np.array([outcome.units == recognition.reference_of(pipeline, one, args.corpora) for one, outcome in done])
    measures = np.array([outcome.measures for _, outcome in done])
    regression = LogisticRegression().fit(measures, right)
    confidence = Confidence(regression.coef_[0], float(regression.intercept_[0]))
    confidence.save(args.dir / f"{pipeline.listener.name}.npz")
    passed = np.array([confidence(row) >= 0.5 for row in measures])
    print(f"{right.sum()} of {len(right)} are right; {passed.sum()} pass, of which {right[passed].sum()} are right")


if __name__ == "__main__":
    step.run(main)
