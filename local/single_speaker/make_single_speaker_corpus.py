#!/usr/bin/env python3
"""Make a synthetic corpus of one speaker, whose phone times are known, in CORPUS, and its data directories in DATA.

Flite speaks sentences of words that are drawn at random from TIMIT's. CORPUS gets wav/, the true times of the test
sentences as reference.ctm, and in segmented/NAME the times that each experiment may train on. TIMIT's phones are
folded into Flite's. The data directories are:

train         all the synthetic sentences
test          those that are scored
timit_alone   TIMIT
NAME          the test sentences, and the segmented ones of the experiment NAME: `timit`, or a number of sentences
"""

import random
import shutil
import subprocess
from collections.abc import Mapping, Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from inritsu.corpus.importing import import_corpus
from inritsu.errors import InputError
from inritsu.formats import ctm
from inritsu.formats.corpus import Recording, find_files
from inritsu.formats.hts import TICKS
from inritsu.formats.segmentation import read_segmentation
from inritsu.formats.transcripts import TranscriptLine
from inritsu.kaldi import step
from inritsu.kaldi.datadir import Source
from inritsu.signal.audio import duration
from inritsu.storage.encodings import read_lines
from inritsu.storage.files import write_lines
from inritsu.utterance import PAUSE, SILENCE, Phone

VOICE = "rms"
WORDS_PER_SENTENCE = 6
RELEASES = {"bcl": "b", "dcl": "d", "gcl": "g", "pcl": "p", "tcl": "t", "kcl": "k"}
AFFRICATES = {"dcl": "jh", "tcl": "ch"}
FOLDED = RELEASES | {
    "h#": SILENCE, "ax": "ah", "ax-h": "ah", "axr": "er", "ix": "ih", "ux": "uw", "hv": "hh",
    "dx": "t", "nx": "n", "el": "l", "em": "m", "en": "n", "eng": "ng",
}  # fmt: skip


class SegmentedSpeech(NamedTuple):
    speaker: str
    audio: Path
    phones: list[Phone]


def speak(text: str, audio: Path) -> SegmentedSpeech:
    audio.parent.mkdir(parents=True, exist_ok=True)
    done = subprocess.run(["flite", "-voice", VOICE, "-psdur", "-t", text, "-o", audio], capture_output=True, text=True)
    ends = [item.split(":") for item in done.stdout.split()]
    if done.returncode or not ends:
        raise InputError(f'flite could not speak "{text}" into {audio}: {done.stderr.strip()}')
    phones: list[Phone] = []
    for number, (symbol, end) in enumerate(ends):
        at_edge = symbol == PAUSE and number in (0, len(ends) - 1)
        start = phones[-1].end if phones else 0.0
        phones.append(Phone(SILENCE if at_edge else FOLDED.get(symbol, symbol), start, float(end)))
    return SegmentedSpeech(VOICE, audio, phones)


def folded(phones: Sequence[Phone]) -> list[Phone]:
    """Fold TIMIT's phones. A release joins its closure, and a glottal stop or epenthetic silence the phone before."""
    result = [phones[0]._replace(symbol=FOLDED.get(phones[0].symbol, phones[0].symbol))]
    for before, phone in pairwise(phones):
        if phone.symbol in ("q", "epi"):
            result[-1] = result[-1]._replace(end=phone.end)
        elif phone.symbol in (RELEASES.get(before.symbol), AFFRICATES.get(before.symbol)):
            result[-1] = phone._replace(start=before.start)
        else:
            result.append(phone._replace(symbol=FOLDED.get(phone.symbol, phone.symbol)))
    return result


def read_timit(folder: Path) -> dict[str, SegmentedSpeech]:
    audio = {path.with_suffix(""): path for path in find_files(folder, (".wav",))}
    sentences = {}
    for path in find_files(folder, (".phn",)):
        if wav := audio.get(path.with_suffix("")):
            speaker = path.parent.name.lower()
            phones = folded(read_segmentation(path, duration(Source(str(wav)))))
            sentences[f"{speaker}_{path.stem.lower()}"] = SegmentedSpeech(speaker, wav, phones)
    return sentences


def write_data(data: Path, sentences: Mapping[str, SegmentedSpeech]) -> str:
    recordings = [Recording(name, one.speaker, Source(str(one.audio)), (name,)) for name, one in sentences.items()]
    lines = [
        TranscriptLine(name, name, " ".join(phone.symbol for phone in one.phones)) for name, one in sentences.items()
    ]
    return import_corpus(recordings, lines, data, data)


def write_segmented(folder: Path, sentences: Mapping[str, SegmentedSpeech]) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    for name, sentence in sentences.items():
        lines = (f"{round(start * TICKS)} {round(end * TICKS)} {symbol}" for symbol, start, end in sentence.phones)
        write_lines(folder / f"{name}.lab", lines)


def main() -> None:
    parser = step.arguments(__doc__, "timit", "corpus", "data", conf=False)
    parser.add_argument("--sentences", type=int, required=True)
    parser.add_argument("--tested", type=int, required=True)
    parser.add_argument("--sizes", type=int, nargs="*", default=[], help="numbers of segmented sentences")
    args = parser.parse_args()
    if min([args.tested, *args.sizes]) < 1 or args.tested + max(args.sizes, default=0) > args.sentences:
        raise InputError("--tested and each of --sizes must be above 0, and together within --sentences")
    timit = read_timit(args.timit)
    words = sorted({line.split()[-1] for path in find_files(args.timit, (".wrd",)) for _, line in read_lines(path)})
    if not timit or len(words) < WORDS_PER_SENTENCE:
        raise InputError(f"no .wav with a .phn and a .wrd beside it under {args.timit}; give TIMIT's folder")

    voice = {}
    for name in (f"{VOICE}_{number:05}" for number in range(args.sentences)):
        text = " ".join(random.Random(name).sample(words, WORDS_PER_SENTENCE))
        voice[name] = speak(text, args.corpus.absolute() / "wav" / f"{name}.wav")
    test = dict(list(voice.items())[-args.tested :])
    reference = (ctm.line(name, start, end, symbol) for name in test for symbol, start, end in test[name].phones)
    write_lines(args.corpus / "reference.ctm", reference)

    print(write_data(args.data / "train", voice))
    write_data(args.data / "test", test)
    write_data(args.data / "timit_alone", timit)
    experiments = {"timit": timit} | {str(size): dict(list(voice.items())[:size]) for size in args.sizes}
    for name, segmented in experiments.items():
        write_segmented(args.corpus / "segmented" / name, segmented)
        write_data(args.data / name, segmented | test)


if __name__ == "__main__":
    step.run(main)
