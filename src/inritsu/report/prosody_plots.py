"""The pictures of stage 7: contours, the error against the size of the network, and the network itself."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch, Rectangle
from matplotlib.ticker import MaxNLocator

from inritsu.prosody.ishikawa.categories import NAMES
from inritsu.prosody.ishikawa.growth import ErrorCurves
from inritsu.prosody.ishikawa.network import FINAL, ONWARD, START, TransitionNetwork
from inritsu.prosody.speech import Prosody, frame_times, in_phones, lengths, on_timing_of, spoken

_BOX, _GAP, _ROW = 2.3, 1.0, 0.22  # inches


def plot_prosody(path: Path, natural: Prosody, predicted: Prosody, median: float) -> None:
    """Plot natural and predicted F0 and phone durations, both over the time of the recording."""
    utterance, times = natural.utterance, frame_times(len(natural.pitch))
    phones = spoken(utterance)
    figure = Figure(figsize=(np.clip(2.4 * utterance.duration, 8, 60), 5.5), layout="constrained")
    above, below = figure.subplots(2, sharex=True, height_ratios=(2, 1))
    stretched = np.where(in_phones(utterance, len(times)), on_timing_of(natural, predicted), np.nan)
    above.plot(times, median * 2**natural.pitch, ".", color="black", markersize=3, label="natural")
    above.plot(times, median * 2**stretched, color="tab:red", label="predicted")
    for phrase in utterance.phrases:
        above.axvline(utterance.morae[phrase.start].start, color="0.8", linewidth=0.8, zorder=0)
    above.set(ylabel="F0 (Hz)")
    above.legend(loc="upper right")
    middles = [(phone.start + phone.end) / 2 for phone in phones]
    below.bar(middles, 1000 * lengths(phones), lengths(phones), color="0.8", edgecolor="white")
    below.plot(middles, 1000 * lengths(spoken(predicted.utterance)), ".", color="tab:red")
    for middle, phone in zip(middles, phones, strict=True):
        below.text(middle, 3, phone.symbol, ha="center", fontsize=7)
    below.set(xlabel="time (s)", ylabel="duration (ms)")
    figure.savefig(path, format="png")


def plot_splits(path: Path, networks: Mapping[str, ErrorCurves], baselines: Mapping[str, float]) -> None:
    """Plot the error against the number of splits, as in Figures 6 and 7, with a panel for each network."""
    figure = Figure(figsize=(10, 4), layout="constrained")
    panels = figure.subplots(1, len(networks), sharey=True, squeeze=False)[0]
    for axes, (title, curves) in zip(panels, networks.items(), strict=True):
        axes.plot(curves.closed, ".-", label="closed")
        axes.plot(curves.open, ".-", label="open (cross-validated)")
        axes.plot(curves.best_splits, curves.open.min(), "o", color="black", fillstyle="none", label="size chosen")
        for (name, error), style in zip(baselines.items(), (":", "--", "-."), strict=False):
            axes.axhline(error, color="0.4", linestyle=style, linewidth=1, label=f"{name}, open")
        axes.set(title=title, xlabel="splits")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    panels[0].set(ylabel="error of the accent component (octaves)")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside right center")
    figure.savefig(path, format="png")


def draw_network(path: Path, network: TransitionNetwork, pauses: TransitionNetwork) -> None:
    """Draw the network as in Figures 1 and 8: each node is a box, with a line for each outgoing arc.

    `pauses` is the same network with probabilities of a pause as its values.
    """
    arcs_out = [list(dict.fromkeys(table.ravel().tolist())) for table in network.arc]
    depths = _depths(network)
    column_heights = dict.fromkeys(depths, 0.0)
    corners = []  # the top left of each box
    for depth, arcs in zip(depths, arcs_out, strict=True):
        corners.append((depth * (_BOX + _GAP), column_heights[depth]))
        column_heights[depth] += _ROW * (len(arcs) + 3)
    width = max(len(column_heights) * (_BOX + _GAP) + 0.3, 9)
    height = max(column_heights.values()) + 1.1

    figure = Figure(figsize=(width, height))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(-0.3, width - 0.3), ylim=(height - 0.6, -0.6))
    axes.set_axis_off()
    for node, ((x, y), arcs) in enumerate(zip(corners, arcs_out, strict=True)):
        axes.add_patch(Rectangle((x, y), _BOX, _ROW * (len(arcs) + 1.4), facecolor="0.95", edgecolor="black"))
        axes.text(x + 0.08, y + 0.8 * _ROW, f"S{node + 1}{' (start)' if node == START else ''}", weight="bold")
        for row, arc in enumerate(arcs, 2):
            destination = network.destination[arc]
            level = y + (row - 0.3) * _ROW
            labels = "".join(str(i + 1) if carried else "·" for i, carried in enumerate(network.labels(arc)))
            goal = "       end" if destination == FINAL else f"p={pauses.value[arc]:.2f} S{destination + 1}"
            text = f"{labels} a={network.value[arc]:.2f} {goal}"
            axes.text(x + 0.08, level, text, family="monospace", fontsize=9, va="center")
            if destination != FINAL:
                axes.add_patch(_arrow(x, level, corners[destination], colour=f"C{destination}"))
    legend = "   ".join(f"{i} {name}" for i, name in enumerate(NAMES, 1))
    meaning = "a: accent component in octaves, at the mean length   p: probability of a pause instead, without a comma"
    axes.text(0, height - 0.8, f"Categories: {legend}\n{meaning}", fontsize=9)
    figure.savefig(path, format="png")


def _arrow(x: float, level: float, corner: tuple[float, float], colour: str) -> FancyArrowPatch:
    """Return an arrow from the right side of the box at `x` to the nearer side of the box with this corner."""
    goal_x, goal_y = corner
    end_x = goal_x if goal_x > x else goal_x + _BOX
    end_y = goal_y + _ROW / 2
    bend = 0.0
    if goal_x == x:  # an arrow within a column bows out into the gap beside it
        drop = level - end_y
        bend = np.sign(drop) * min(0.6, _GAP / max(abs(drop), _ROW))
    style = f"arc3,rad={bend}"
    return FancyArrowPatch(
        (x + _BOX, level), (end_x, end_y), arrowstyle="-|>", mutation_scale=10, connectionstyle=style, color=colour
    )


def _depths(network: TransitionNetwork) -> list[int]:
    """Return the fewest phrases that lead to each node."""
    depths, queue = {START: 0}, [START]
    for node in queue:
        for target in network.destination[network.arc[node, ONWARD]].tolist():
            if target not in depths:
                depths[target] = depths[node] + 1
                queue.append(target)
    return [depths.get(node, 0) for node in range(network.node_count)]
