"""A voice in the .htsvoice format 1.0, which hts_engine, Open JTalk and pyopenjtalk read."""

from collections.abc import Sequence

import numpy as np

from inritsu.arrays import Floats
from inritsu.formats.questions import Question
from inritsu.hmm.tree import Tree
from inritsu.signal.world import BANDS, aperiodicity
from inritsu.synth.streams import STATES, WINDOWS
from inritsu.synth.voice import Forest, Voice
from inritsu.utterance import PAUSE, SILENCE

_TAPS = 31  # of the filter that mixes pulses and noise
_FULL_SCALE = 32768  # the engine's samples are 16-bit integers
_ONE_LEAF = Forest((Tree(np.array([-1]), np.array([0])),))


def to_htsvoice(voice: Voice, global_variance: bool) -> bytes:
    """The engine has no aperiodicity stream. In its place goes a low-pass filter for each of that stream's leaves."""
    cepstra, pitch, bands, duration = (voice.densities[stream.name] for stream in voice.streams)
    louder = cepstra.means + np.log(_FULL_SCALE) * np.eye(1, cepstra.means.shape[1])
    filters = low_pass(bands.means[:, :BANDS])
    rows = {
        "MCP": np.hstack([louder, cepstra.variances]),
        "LF0": np.hstack([pitch.means, pitch.variances, pitch.weights[:, :1]]),
        "LPF": np.hstack([filters, np.ones_like(filters)]),
    }
    names = dict(zip(rows, (stream.name for stream in voice.streams), strict=False))
    forests, questions = voice.tying.forests, voice.tying.questions
    windows = [b"1 1.0\n", *(f"3 {' '.join(map(str, window))}\n".encode() for window in WINDOWS[1:])]
    spread = {kind: voice.spread[name] for kind, name in names.items() if global_variance and name in voice.spread}

    sections = {
        "DURATION_PDF": [_pdfs(forests["duration"], np.hstack([duration.means, duration.variances]))],
        "DURATION_TREE": [_trees(forests["duration"], questions)],
        **{f"STREAM_WIN[{kind}]": windows[:1] if kind == "LPF" else windows for kind in rows},
        **{f"STREAM_PDF[{kind}]": [_pdfs(forests[names[kind]], rows[kind])] for kind in rows},
        **{f"STREAM_TREE[{kind}]": [_trees(forests[names[kind]], questions)] for kind in rows},
        **{f"GV_PDF[{kind}]": [_pdfs(_ONE_LEAF, spread[kind].reshape(1, -1))] for kind in spread},
        **{f"GV_TREE[{kind}]": [_trees(_ONE_LEAF, [])] for kind in spread},
    }
    by_stream: dict[str, Sequence[object]] = {
        "VECTOR_LENGTH": (voice.vocoder.cepstra, 1, _TAPS),
        "IS_MSD": (0, 1, 0),
        "NUM_WINDOWS": [len(sections[f"STREAM_WIN[{kind}]"]) for kind in rows],
        "USE_GV": [int(kind in spread) for kind in rows],
        "OPTION": (f"ALPHA={voice.vocoder.alpha}", "", ""),
    }
    header = [
        "[GLOBAL]",
        "HTS_VOICE_VERSION:1.0",
        f"SAMPLING_FREQUENCY:{voice.vocoder.rate}",
        f"FRAME_PERIOD:{voice.vocoder.hop}",
        f"NUM_STATES:{STATES}",
        f"NUM_STREAMS:{len(rows)}",
        f"STREAM_TYPE:{','.join(rows)}",
        "FULLCONTEXT_FORMAT:HTS_TTS_JPN",
        "FULLCONTEXT_VERSION:1.0",
        f'GV_OFF_CONTEXT:"*-{SILENCE}+*","*-{PAUSE}+*"',
        "COMMENT:",
        "[STREAM]",
        *(f"{key}[{kind}]:{value}" for key, row in by_stream.items() for kind, value in zip(rows, row, strict=True)),
        "[POSITION]",
    ]
    data = b""
    for key, parts in sections.items():
        ranges = []
        for part in parts:
            ranges.append(f"{len(data)}-{len(data) + len(part) - 1}")
            data += part
        header.append(f"{key}:{','.join(ranges)}")
    return "\n".join([*header, "[DATA]", ""]).encode() + data


def low_pass(bands: Floats) -> Floats:
    """For each row of aperiodicities, a filter for the pulses. The engine gives noise what that filter takes away."""
    response = np.fft.irfft(1 - aperiodicity(bands, 257))
    return np.roll(response, _TAPS // 2, axis=1)[:, :_TAPS] * np.hanning(_TAPS + 2)[1:-1]


def _pdfs(forest: Forest, rows: Floats) -> bytes:
    return np.diff(forest.edges).astype("<i4").tobytes() + rows.astype("<f4").tobytes()


def _trees(forest: Forest, questions: Sequence[Question]) -> bytes:
    asked = sorted({int(number) for tree in forest.trees for number in tree.question if number >= 0})
    lines = []
    for name, patterns in (questions[number] for number in asked):
        quoted = ",".join(f'"{pattern}"' for pattern in patterns)
        lines.append(f"QS {name} {{ {quoted} }}")
    for state, tree in enumerate(forest.trees, 2):  # HTK's state 1 emits nothing
        inner = np.flatnonzero(tree.question >= 0).tolist()
        names = [f'"s{state}_{leaf + 1}"' for leaf in tree.target]
        for number, node in enumerate(inner):
            names[node] = str(-number)
        nodes = [
            f"  {names[n]} {questions[tree.question[n]].name} {names[tree.target[n]]} {names[tree.target[n] + 1]}"
            for n in inner
        ]
        lines += ["", f"{{*}}[{state}]", *(["{", *nodes, "}"] if nodes else [f"  {names[0]}"])]
    return "\n".join([*lines, ""]).lstrip().encode()
