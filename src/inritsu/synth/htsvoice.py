"""A voice in the .htsvoice format 1.0, which hts_engine, Open JTalk and pyopenjtalk read."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from inritsu.arrays import Floats
from inritsu.formats.questions import Question
from inritsu.hmm.tree import Tree
from inritsu.signal.world import BANDS, aperiodicity
from inritsu.synth.streams import STATES, WINDOWS
from inritsu.synth.voice import Forest, Voice
from inritsu.utterance import PAUSE, SILENCE

_TAPS = 31  # the length of the filter that mixes pulses and noise
_FULL_SCALE = 32768  # the engine's samples are 16-bit integers
_ONE_LEAF = Forest((Tree(np.array([-1]), np.array([0])),))


class _EngineStream(NamedTuple):
    """A stream as hts_engine has it."""

    kind: str
    vector_length: int
    windows: int
    forest: Forest
    pdfs: Floats  # a row for each leaf: its means, its variances, and in an MSD stream the voiced weight
    global_variance: Floats | None = None
    is_msd: bool = False
    option: str = ""


def to_htsvoice(voice: Voice, global_variance: bool) -> bytes:
    """Return a .htsvoice file: a text header that ends with the sections' byte ranges, and then the sections."""
    streams = _engine_streams(voice, global_variance)
    header = [*_global_header(voice, streams), *_stream_header(streams), "[POSITION]"]
    data = b""
    for name, parts in _sections(voice, streams).items():
        ranges = []
        for part in parts:
            ranges.append(f"{len(data)}-{len(data) + len(part) - 1}")
            data += part
        header.append(f"{name}:{','.join(ranges)}")
    return "\n".join([*header, "[DATA]", ""]).encode() + data


def _engine_streams(voice: Voice, global_variance: bool) -> list[_EngineStream]:
    """Return the streams for hts_engine, which has no aperiodicity and gets a low-pass filter for each such leaf."""
    cepstra, log_f0, bands = (voice.densities[name] for name in ("cepstra", "log_f0", "bands"))
    forests = voice.tying.forests
    variances = voice.global_variance if global_variance else {}
    louder = cepstra.means.copy()
    louder[:, 0] += np.log(_FULL_SCALE)
    filters = low_pass(bands.means[:, :BANDS])
    return [
        _EngineStream(
            "MCP",
            voice.vocoder.cepstra,
            len(WINDOWS),
            forests["cepstra"],
            pdfs=np.hstack([louder, cepstra.variances]),
            global_variance=variances.get("cepstra"),
            option=f"ALPHA={voice.vocoder.alpha}",
        ),
        _EngineStream(
            "LF0",
            1,
            len(WINDOWS),
            forests["log_f0"],
            pdfs=np.hstack([log_f0.means, log_f0.variances, log_f0.weights[:, :1]]),
            global_variance=variances.get("log_f0"),
            is_msd=True,
        ),
        _EngineStream("LPF", _TAPS, 1, forests["bands"], pdfs=np.hstack([filters, np.ones_like(filters)])),
    ]


def _global_header(voice: Voice, streams: Sequence[_EngineStream]) -> list[str]:
    return [
        "[GLOBAL]",
        "HTS_VOICE_VERSION:1.0",
        f"SAMPLING_FREQUENCY:{voice.vocoder.rate}",
        f"FRAME_PERIOD:{voice.vocoder.hop}",
        f"NUM_STATES:{STATES}",
        f"NUM_STREAMS:{len(streams)}",
        f"STREAM_TYPE:{','.join(stream.kind for stream in streams)}",
        "FULLCONTEXT_FORMAT:HTS_TTS_JPN",
        "FULLCONTEXT_VERSION:1.0",
        f'GV_OFF_CONTEXT:"*-{SILENCE}+*","*-{PAUSE}+*"',
        "COMMENT:",
    ]


def _stream_header(streams: Sequence[_EngineStream]) -> list[str]:
    return [
        "[STREAM]",
        *(f"VECTOR_LENGTH[{stream.kind}]:{stream.vector_length}" for stream in streams),
        *(f"IS_MSD[{stream.kind}]:{int(stream.is_msd)}" for stream in streams),
        *(f"NUM_WINDOWS[{stream.kind}]:{stream.windows}" for stream in streams),
        *(f"USE_GV[{stream.kind}]:{int(stream.global_variance is not None)}" for stream in streams),
        *(f"OPTION[{stream.kind}]:{stream.option}" for stream in streams),
    ]


def _sections(voice: Voice, streams: Sequence[_EngineStream]) -> dict[str, list[bytes]]:
    """Return the parts of each section, by name. Only a stream's windows have more than one part."""
    questions = voice.tying.questions
    duration, duration_forest = voice.densities["duration"], voice.tying.forests["duration"]
    windows = [b"1 1.0\n", *(f"3 {' '.join(map(str, window))}\n".encode() for window in WINDOWS[1:])]
    variances = {stream.kind: stream.global_variance for stream in streams if stream.global_variance is not None}
    return {
        "DURATION_PDF": [_pdfs(duration_forest, np.hstack([duration.means, duration.variances]))],
        "DURATION_TREE": [_trees(duration_forest, questions)],
        **{f"STREAM_WIN[{stream.kind}]": windows[: stream.windows] for stream in streams},
        **{f"STREAM_PDF[{stream.kind}]": [_pdfs(stream.forest, stream.pdfs)] for stream in streams},
        **{f"STREAM_TREE[{stream.kind}]": [_trees(stream.forest, questions)] for stream in streams},
        **{f"GV_PDF[{kind}]": [_pdfs(_ONE_LEAF, gaussian.reshape(1, -1))] for kind, gaussian in variances.items()},
        **{f"GV_TREE[{kind}]": [_trees(_ONE_LEAF, [])] for kind in variances},
    }


def low_pass(bands: Floats) -> Floats:
    """Return filters (leaves, taps) for the pulses, from aperiodicities (leaves, bands). Noise fills what they cut."""
    impulse_responses = np.fft.irfft(1 - aperiodicity(bands, bins=257))
    centred = np.roll(impulse_responses, _TAPS // 2, axis=1)[:, :_TAPS]
    return centred * np.hanning(_TAPS + 2)[1:-1]


def _pdfs(forest: Forest, rows: Floats) -> bytes:
    """Encode the number of leaves in each tree, and then a row for each leaf."""
    return np.diff(forest.edges).astype("<i4").tobytes() + rows.astype("<f4").tobytes()


def _trees(forest: Forest, questions: Sequence[Question]) -> bytes:
    """Encode the questions that the trees ask, and then the trees."""
    asked = sorted({int(number) for tree in forest.trees for number in tree.question if number >= 0})
    lines = []
    for name, patterns in (questions[number] for number in asked):
        quoted = ",".join(f'"{pattern}"' for pattern in patterns)
        lines.append(f"QS {name} {{ {quoted} }}")
    for state, tree in enumerate(forest.trees, 2):  # HTK's state 1 emits nothing
        lines += ["", f"{{*}}[{state}]", *_nodes(tree, state, questions)]
    return "\n".join([*lines, ""]).lstrip().encode()


def _nodes(tree: Tree, state: int, questions: Sequence[Question]) -> list[str]:
    """Return a line for each node that asks a question: its name, its question, and its "no" and "yes" children."""
    asking = np.flatnonzero(tree.question >= 0).tolist()
    names = [f'"s{state}_{leaf + 1}"' for leaf in tree.target]
    for number, node in enumerate(asking):
        names[node] = str(-number)
    if not asking:
        return [f"  {names[0]}"]
    lines = []
    for node in asking:
        no_child = tree.target[node]
        lines.append(f"  {names[node]} {questions[tree.question[node]].name} {names[no_child]} {names[no_child + 1]}")
    return ["{", *lines, "}"]
