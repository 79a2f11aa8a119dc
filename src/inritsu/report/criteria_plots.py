"""The plots of the comparison of labelling criteria, after figures 4 to 9 of Takahashi et al."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure

from inritsu.report.criteria import BOUNDARIES, HIGHEST_TYPE, MEASURES, TYPES, Summary
from inritsu.synth.comparison import BASELINE, FROM_TEXT

_COLOURS = ("#000000", "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00")  # Okabe and Ito's, for the colour-blind
_MARKERS = "osD^vP"


def learning_curves(summary: Summary, group: str) -> Figure:
    """Plot one comparison: each measure against the size of the training set, with its 95% intervals."""
    titles = summary.groups[group]
    figure = Figure(figsize=(12, 4.2), layout="constrained")
    for axes, (measure, heading) in zip(figure.subplots(1, len(MEASURES)), MEASURES.items(), strict=True):
        for i, (name, title) in enumerate(titles.items()):
            value, low, high = np.array(summary.figures[name][measure]).T
            apart = np.array(summary.sentences) * 1.03 ** (i - (len(titles) - 1) / 2)
            axes.plot(apart, value, color=_COLOURS[i], marker=_MARKERS[i], markersize=4, label=title)
            axes.vlines(apart, low, high, color=_COLOURS[i], alpha=0.35)
        if measure in summary.natural:
            axes.axhline(summary.natural[measure].value, color="grey", linestyle="--", label="natural recordings")
        axes.set(xscale="log", xlabel="Training sentences", title=heading)
        axes.set_xticks(summary.sentences, map(str, summary.sentences))
        axes.minorticks_off()
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=len(titles) + 1, frameon=False)
    figure.suptitle(group)
    return figure


def type_histograms(types: Mapping[str, Sequence[int]]) -> Figure:
    panels = {
        "Two ways to write flat phrases": {BASELINE: TYPES["type0"], "mora": TYPES[BASELINE]},
        "Against Open JTalk": {BASELINE: "labelled", FROM_TEXT: "Open JTalk's", "automatic": "automatic"},
        "Phrase boundaries": BOUNDARIES,
    }
    figure = Figure(figsize=(12, 3.8), layout="constrained")
    places = np.arange(HIGHEST_TYPE + 1)
    for axes, (heading, titles) in zip(figure.subplots(1, len(panels), sharey=True), panels.items(), strict=True):
        names = [name for name in titles if name in types]
        for i, name in enumerate(names):
            width = 0.8 / len(names)
            axes.bar(places - 0.4 + (i + 0.5) * width, types[name], width, color=_COLOURS[i], label=titles[name])
        axes.set(title=heading, xlabel="Accent type")
        axes.set_xticks(places, [*map(str, places[:-1]), f"{HIGHEST_TYPE}+"])
        axes.legend(frameon=False)
    figure.supylabel("Phrases", fontsize="medium")
    return figure
