"""The utterances that the aligner learns from, and adapting it to their speakers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from inritsu.align.config import AlignConfig, Switch
from inritsu.align.model import ANY, AcousticModel
from inritsu.align.network import Network
from inritsu.align.speaker import Speaker
from inritsu.arrays import Floats, Ints
from inritsu.errors import InputError
from inritsu.hmm.adaptation import apply_affine, fmllr, mllr

_WARPS = np.exp(np.arange(-6, 7) * 0.03)
_HOLD = 1000.0  # frames' worth of no change, in a speaker's fMLLR and MLLR
_MAX_FRAMES = 24_000  # of a speaker, to estimate transforms from


@dataclass(frozen=True)
class Take:
    speaker: str
    cepstra: Floats
    network: Network
    reference: Ints | None = None  # the trusted phone of each frame


def align_take(model: AcousticModel, speaker: Speaker, take: Take, scale: float) -> Ints | None:
    """A row for each frame: its phone between its neighbours, and its position in the phone. None if nothing fits."""
    try:
        path = model.adapted(speaker).best_path(
            model.features(take.cepstra, speaker), take.network, scale, take.reference
        )
    except InputError:
        return None  # aligning the corpus will report it
    return take.network.states(path)


def wanted(switch: Switch, automatically: bool) -> bool:
    return automatically if switch == "auto" else switch == "true"


def needs_adapting(config: AlignConfig, varied: bool) -> bool:
    return any(wanted(switch, varied) for switch in (config.vtln, config.fmllr, config.mllr))


def adapt(model: AcousticModel, speaker: Speaker, takes: Sequence[Take], config: AlignConfig, varied: bool) -> Speaker:
    """Rendel et al.'s order: the warp, fMLLR, then MLLR, each from an alignment with those before it.

    `varied` says whether the model is of other voices too. If not, it fits already, and `auto` leaves it alone.
    """
    steps = [(config.vtln, with_warp), (config.fmllr, with_fmllr), (config.mllr, with_mllr)]
    for estimate in (estimate for switch, estimate in steps if wanted(switch, varied)):
        found = [(take.cepstra, align_take(model, speaker, take, config.acoustic_scale)) for take in takes]
        if aligned := [(cepstra, states) for cepstra, states in found if states is not None]:
            speaker = estimate(model, speaker, aligned)
    return speaker


def _frames(model: AcousticModel, speaker: Speaker, aligned: Sequence[tuple[Floats, Ints]]) -> tuple[Floats, Ints]:
    """An even sample of the features with their classes, less silence, which says nothing about the voice."""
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


def with_warp(model: AcousticModel, speaker: Speaker, aligned: Sequence[tuple[Floats, Ints]]) -> Speaker:
    """The warp under which the aligned frames are likeliest. Normalising after it stands in for its Jacobian."""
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


def with_fmllr(model: AcousticModel, speaker: Speaker, aligned: Sequence[tuple[Floats, Ints]]) -> Speaker:
    frames, classes = _frames(model, speaker.unadapted(), aligned)
    current = frames if speaker.fmllr is None else apply_affine(speaker.fmllr, frames)
    return replace(
        speaker, fmllr=fmllr(model.mixtures, frames, model.mixtures.best_components(current, classes), _HOLD)
    )


def with_mllr(model: AcousticModel, speaker: Speaker, aligned: Sequence[tuple[Floats, Ints]]) -> Speaker:
    return replace(
        speaker, mllr=mllr(model.mixtures, model.mixtures.accumulate(*_frames(model, speaker, aligned)), _HOLD)
    )
