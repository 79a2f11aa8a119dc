"""Stage 7's evaluation of each language, as tables and pictures in a folder."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

import numpy as np

from inritsu.prosody import scoring
from inritsu.prosody.ishikawa import evaluation as japanese
from inritsu.prosody.ishikawa.components import NetworkModel, UncorrectedNetworkModel
from inritsu.prosody.ishikawa.config import IshikawaConfig
from inritsu.prosody.ishikawa.local import LocalModel
from inritsu.prosody.ishikawa.model import measure
from inritsu.prosody.ishikawa.pauses import with_probabilities
from inritsu.prosody.ishikawa.phrases import LENGTHS, Phrases
from inritsu.prosody.lopez import evaluation as spanish
from inritsu.prosody.lopez.config import LopezConfig
from inritsu.prosody.speech import Prosody
from inritsu.report.prosody_plots import draw_network, plot_splits
from inritsu.report.prosody_tables import COMPONENTS, DURATIONS, PAUSES, SPANISH, Tables
from inritsu.report.results import write_results

RESULTS = ["results.json", "results.md"]


def _titles(training: Sequence[Prosody], test: Sequence[Prosody]) -> tuple[str, str]:
    return (
        f"{scoring.FOLDS}-fold cross-validation on {len(training)} training utterances",
        f"{len(test)} test utterances",
    )


def report_japanese(
    folder: Path, shape: LocalModel, config: IshikawaConfig, training: Sequence[Prosody], test: Sequence[Prosody]
) -> list[str]:
    """Evaluate the Japanese models into `folder`, and return the names of the files written."""
    tables = Tables("Japanese prosody")
    crossed, held = _titles(training, test)
    sentences = measure(shape, training)
    model = NetworkModel.train(sentences, config)

    components = scoring.cross_validate(training, partial(japanese.compare_components, shape, config))
    tables.add("components", f"Accent components: {crossed}", components, COMPONENTS)
    on_test = japanese.compare_components(shape, config, training, test)
    tables.add("test_components", f"Accent components: {held}", on_test, COMPONENTS)

    by_length = dict(zip(LENGTHS, model.coefficients, strict=True))
    tables.add_row("length_coefficients", "Correction by the phrase's morae, in octaves", by_length, digits=2)
    size = {
        "phrases": sum(len(phrases.morae) for phrases in sentences),
        "splits": model.curves.best_splits,
        "nodes": model.network.node_count + 1,
        "arcs": model.network.arc_count,
    }
    tables.add_row("network", "The network", size, digits=0)

    durations = scoring.cross_validate(training, partial(japanese.compare_durations, config))
    tables.add("durations", f"Phone durations: {crossed}", durations, DURATIONS)

    pauses = scoring.cross_validate(sentences, partial(japanese.compare_pauses, config))
    tables.add("pauses", f"Pauses: {crossed}", pauses, PAUSES)
    bare = [phrases.without_punctuation() for phrases in sentences]
    pauses = scoring.cross_validate(bare, partial(japanese.compare_pauses, config))
    tables.add("pauses_without_punctuation", f"Pauses, without punctuation: {crossed}", pauses, PAUSES)
    write_results(folder, tables.results, tables.lines)

    curves = {"network": UncorrectedNetworkModel.train(sentences, config).curves, "length corrected": model.curves}
    baselines = {
        name: float(scoring.rms_error(np.sum(components[name]["component"], axis=0)))
        for name in ("mean", "linear, on the network's inputs", "linear")
    }
    plot_splits(folder / "splits.png", curves, baselines)
    chances = with_probabilities(model.network, Phrases.join(sentences), config.smoothing)
    draw_network(folder / "network.png", model.network, chances)
    return [*RESULTS, "splits.png", "network.png"]


def report_spanish(
    folder: Path, config: LopezConfig, training: Sequence[Prosody], test: Sequence[Prosody]
) -> list[str]:
    """Evaluate the Spanish models into `folder`, and return the names of the files written."""
    tables = Tables("Spanish prosody")
    crossed, held = _titles(training, test)
    on_test = spanish.compare(config, training, test)
    tables.add("test", held, on_test, SPANISH)
    scores = scoring.cross_validate(training, partial(spanish.compare, config))
    tables.add("cross_validation", crossed, scores, SPANISH)
    tables.add("pauses", f"Pauses: {crossed}", {"at punctuation": scores["boosting"]}, PAUSES)
    write_results(folder, tables.results, tables.lines)
    return RESULTS
