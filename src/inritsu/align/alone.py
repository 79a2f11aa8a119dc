"""Stages 3 and 4 for one recording, with an aligner of Rendel's kind that was trained on others."""

from pathlib import Path

from inritsu.align.config import AlignConfig, RefineConfig
from inritsu.align.model import AcousticModel
from inritsu.align.network import build_network
from inritsu.align.refine.evidence import Evidence
from inritsu.align.refine.refiner import load_refiner, refined_edges
from inritsu.align.speaker import Speaker
from inritsu.align.takes import Take, adapt
from inritsu.arrays import Floats
from inritsu.errors import InputError
from inritsu.signal.audio import RATE
from inritsu.signal.cepstra import cmvn_affine, cmvn_stats
from inritsu.utterance import Transcript, Utterance


def align_alone(
    model: AcousticModel,
    samples: Floats,
    cepstra: Floats,
    transcript: Transcript,
    config: AlignConfig,
    refining: RefineConfig,
    refiner: Path | None,
) -> Utterance:
    """`refiner` is where a trained one is, if it exists."""
    if cepstra.shape[1] != model.cepstra.cepstra:
        raise InputError("the recipe's aligner was trained on other features; run the recipe again")
    take = Take("", cepstra, build_network(transcript, model.tying.phones, config))
    speaker = adapt(model, Speaker(cmvn_affine(cmvn_stats(cepstra))), [take], config, varied=True)
    path = model.adapted(speaker).best_path(model.features(cepstra, speaker), take.network, config.acoustic_scale)
    utterance = take.network.utterance(path, round(len(samples) / RATE, 6))
    evidence = Evidence(model, speaker, samples, cepstra, utterance.timed_phones())
    trained = load_refiner(refiner) if refiner and refiner.exists() else None
    return utterance.retimed(refined_edges(evidence, trained, refining, config))
