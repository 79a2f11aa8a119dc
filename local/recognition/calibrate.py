#!/usr/bin/env python3
"""Calibrate the probability that a recognised text is exactly right, on CORPORA's tuning speakers, into FILE.

Whisper's hypotheses are kept in CACHE. The judge's weights that make the best hypotheses likeliest are printed too.
"""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import minimize
from scipy.special import logsumexp
from sklearn.linear_model import LogisticRegression

from inritsu.arrays import Floats
from inritsu.asr import store, vad
from inritsu.asr.confidence import Confidence
from inritsu.asr.edit_distance import edit_distance
from inritsu.corpus.recognition.judge import WEIGHTS
from inritsu.kaldi import step
from inritsu_lab.training.recognition import sets
from inritsu_lab.training.recognition.trials import Trials

CAUTION = 3  # the odds are divided by this, so that at least nine in ten of the texts that pass are right


def likeliest_weights(trials: Trials, clips: Sequence[sets.Known]) -> Floats:
    """Return the judge's weights that make the best hypotheses likeliest. The clips must be Japanese."""
    lists = []
    for samples, reference in clips:
        if len(stretches := vad.speech_in(samples)) == 1:
            choices = trials.judge(stretches[0]).choices(trials.hypotheses(stretches[0], whole=False))
            errors = np.array([edit_distance(one.sounds, reference) for one in choices])
            scores = np.array([(one.log_probability, one.score) for one in choices])
            lists += [(scores, scores[errors == errors.min()])] if choices else []
    return minimize(lambda w: sum(logsumexp(every @ w) - logsumexp(best @ w) for every, best in lists), WEIGHTS).x


def main() -> None:
    parser = step.arguments(__doc__, "corpora", "cache", "file", conf=False)
    parser.add_argument("--asr", default=store.DEFAULT)
    args = parser.parse_args()
    models, clips = sets.sample(args.corpora, "common_voice_tune", minutes=60)
    trials = Trials(models, args.asr, args.cache)
    done = [(one, one.units == reference) for samples, reference in clips if (one := trials.as_clip(samples))]
    print(f"the likeliest weights are {likeliest_weights(trials, clips).round(2)}; the judge has {WEIGHTS}")
    rights = [right for _, right in done]
    regression = LogisticRegression().fit([outcome.evidence.measures() for outcome, _ in done], rights)
    confidence = Confidence(regression.coef_[0], float(regression.intercept_[0] - np.log(CAUTION)))
    confidence.save(args.file)
    passed = [right for outcome, right in done if outcome.is_trusted(confidence)]
    print(f"{sum(rights)} of {len(done)} are right; {len(passed)} pass, {sum(passed)} of them right")


if __name__ == "__main__":
    step.run(main)
