"""The utterances that the aligner learns from, and adapting the aligner to their speakers."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from inritsu.align.config import AlignConfig, Switch
from inritsu.align.graph import DecodingGraph
from inritsu.align.rendel.model import ANY, GmmHmm
from inritsu.align.rendel.speaker import Speaker
from inritsu.arrays import Floats, Ints
from inritsu.errors import InputError
from inritsu.hmm.adaptation import apply_affine, fmllr, mllr

_WARPS = np.exp(np.arange(-6, 7) * 0.03)
_HOLD = 1000.0  # the weight, in frames, of the identity prior in a speaker's fMLLR and MLLR
_MAX_FRAMES = 24_000  # the most frames of a speaker that transforms are estimated from


class AlignmentExample(NamedTuple):
    speaker: str
    cepstra: Floats
    graph: DecodingGraph
    reference: Ints | None = None  # the trusted phone of each frame


def align_example(model: GmmHmm, speaker: Speaker, example: AlignmentExample, scale: float) -> Ints | None:
    """Align an example, and return its rows of `DecodingGraph.states`, or None if no path fits."""
    try:
        path = model.adapted(speaker).best_path(
            model.features(example.cepstra, speaker), example.graph, scale, example.reference
        )
    except InputError:
        return None  # aligning the corpus will report the error
    return example.graph.states(path)


def wanted(switch: Switch, automatically: bool) -> bool:
    return automatically if switch == "auto" else switch == "true"


def adapt(
    model: GmmHmm, speaker: Speaker, examples: Sequence[AlignmentExample], config: AlignConfig, varied: bool
) -> Speaker:
    """Adapt to a speaker in Rendel et al.'s order: VTLN, fMLLR and MLLR, realigning before each.

    `varied` says whether the model was trained on other voices too. If not, the model fits already, and the setting
    `auto` skips each step.
    """
    steps = [(config.vtln, with_warp), (config.fmllr, with_fmllr), (config.mllr, with_mllr)]
    for estimate in (estimate for switch, estimate in steps if wanted(switch, varied)):
        found = [
            (example.cepstra, align_example(model, speaker, example, config.acoustic_scale)) for example in examples
        ]
        if aligned := [(cepstra, states) for cepstra, states in found if states is not None]:
            speaker = estimate(model, speaker, aligned)
    return speaker


def _frames(model: GmmHmm, speaker: Speaker, aligned: Sequence[tuple[Floats, Ints]]) -> tuple[Floats, Ints]:
    """Return an even sample of the features and their classes, without silence, which says nothing about the voice."""
    states = np.concatenate([states for _, states in aligned])
    rows = np.flatnonzero(~model.tying.phones.is_silence[states[:, 1]])
    rows = rows[:: len(rows) // _MAX_FRAMES + 1] if len(rows) else np.arange(len(states))
    classes = model.tying(states[rows, :3], states[rows, 3])
    frames = np.concatenate([model.features(cepstra, speaker) for cepstra, _ in aligned])[rows]
    return (
        (frames, np.zeros_like(classes))
        if (classes == ANY).all()
        else (frames[classes != ANY], classes[classes != ANY])
    )


def with_warp(model: GmmHmm, speaker: Speaker, aligned: Sequence[tuple[Floats, Ints]]) -> Speaker:
    """Give the speaker the warp that makes the aligned frames likeliest. Normalising stands in for the Jacobian."""
    frames, classes = _frames(model, speaker, aligned)
    components = model.mixtures.best_components(frames, classes)
    means, precisions = model.mixtures.means[components], 1 / model.mixtures.variances[components]
    candidates: dict[int, tuple[float, Speaker]] = {}

    def misfit(i: int) -> float:
        if i not in candidates:
            warped = Speaker.warped(float(_WARPS[i]), [cepstra for cepstra, _ in aligned], model.cepstra)
            candidates[i] = float(((_frames(model, warped, aligned)[0] - means) ** 2 * precisions).sum()), warped
        return candidates[i][0]

    best = len(_WARPS) // 2  # walk downhill from no warp
    while (lower := min(range(max(best - 1, 0), min(best + 2, len(_WARPS))), key=misfit)) != best:
        best = lower
    return candidates[best][1]


def with_fmllr(model: GmmHmm, speaker: Speaker, aligned: Sequence[tuple[Floats, Ints]]) -> Speaker:
    frames, classes = _frames(model, speaker.unadapted(), aligned)
    current = frames if speaker.fmllr is None else apply_affine(speaker.fmllr, frames)
    return replace(
        speaker, fmllr=fmllr(model.mixtures, frames, model.mixtures.best_components(current, classes), _HOLD)
    )


def with_mllr(model: GmmHmm, speaker: Speaker, aligned: Sequence[tuple[Floats, Ints]]) -> Speaker:
    return replace(
        speaker, mllr=mllr(model.mixtures, model.mixtures.accumulate(*_frames(model, speaker, aligned)), _HOLD)
    )
