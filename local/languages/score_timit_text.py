#!/usr/bin/env python3
"""Label each sentence of TIMIT, in CORPUS, alone and from its text, and score its word edges and phone boundaries.

If pocketsphinx is installed, it does the same. Every speaker reads sa1 and sa2, so those are left out.
"""

import re
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import numpy as np

import inritsu
from inritsu.align.scoring import agreement, score_word_edges
from inritsu.formats import ctm
from inritsu.formats.transcripts import read_sidecar
from inritsu.kaldi import step
from inritsu.kaldi.datadir import Source
from inritsu.languages import get_language
from inritsu.report.results import table, write_results
from inritsu.signal.audio import RATE, read_audio
from inritsu.storage.encodings import read_lines
from inritsu.storage.files import write_lines
from inritsu.utterance import SILENCE, Phone

# Lee and Hon's folding of TIMIT's phones, except that phones which CMUdict tells apart are not merged.
_FOLDED = {
    "ax": "ah", "ax-h": "ah", "axr": "er", "ix": "ih", "ux": "uw", "hv": "hh", "el": "l", "em": "m", "en": "n",
    "nx": "n", "eng": "ng", "h#": SILENCE, "pau": SILENCE, "epi": SILENCE,
}  # fmt: skip
_RELEASES = {"bcl": "b", "dcl": "d jh", "gcl": "g", "pcl": "p", "tcl": "t ch", "kcl": "k"}


class Times(NamedTuple):
    words: list[Phone]
    phones: list[Phone]


def read_times(path: Path) -> list[Phone]:
    rows = (line.split() for _, line in read_lines(path))
    return [Phone(symbol, int(start) / RATE, int(end) / RATE) for start, end, symbol in rows]


def as_arpabet(phones: list[Phone]) -> list[Phone]:
    """Fold TIMIT's phones into ARPAbet, in which a stop includes its closure."""
    result: list[Phone] = []
    for before, phone in zip(["", *(phone.symbol for phone in phones)], phones, strict=False):
        if phone.symbol in _RELEASES.get(before, "").split():
            result[-1] = phone._replace(start=result[-1].start)
        else:
            symbol = phone.symbol[0] if phone.symbol in _RELEASES else _FOLDED.get(phone.symbol, phone.symbol)
            result.append(phone._replace(symbol=symbol))
    return result


def by_inritsu(path: Path, text: str) -> Times:
    record = inritsu.label(path, text, lang="en").to_dict()
    words = [Phone(word["text"], word["start"], word["end"]) for word in record["words"]]
    return Times(words, [Phone(phone["phone"], phone["start"], phone["end"]) for phone in record["phones"]])


def pocketsphinx_aligner() -> Callable[[Path, str], Times]:
    """Return an aligner with pocketsphinx's own model and dictionary, and our guesses for the words it lacks."""
    from pocketsphinx import Decoder

    decoder, analyse = Decoder(lm=None, bestpath=False, loglevel="FATAL"), get_language("en").front_end(None, None)

    def decode(samples: bytes) -> None:
        decoder.start_utt()
        decoder.process_raw(samples, full_utt=True)
        decoder.end_utt()

    def align(path: Path, text: str) -> Times:
        words, samples = analyse(text).words, (read_audio(Source(str(path))) * 32767).astype(np.int16).tobytes()
        for word in words:
            if decoder.lookup_word(word.surface.lower()) is None:
                decoder.add_word(word.surface.lower(), " ".join(phone.symbol.rstrip("012") for phone in word.phones))
        decoder.set_align_text(" ".join(word.surface.lower() for word in words))
        decode(samples)
        decoder.set_alignment()
        decode(samples)
        alignment = decoder.get_alignment()
        said, phones = (
            [Phone(re.sub(r"\(\d\)", "", one.name), one.start / 100, (one.start + one.duration) / 100) for one in tier]
            for tier in (alignment.words(), alignment.phones())
        )
        return Times([word for word in said if not word.symbol.startswith(("<", "["))], phones)

    return align


def score(references: dict[str, Times], found: dict[str, Times]) -> dict[str, float]:
    words = score_word_edges(*({name: one.words for name, one in times.items()} for times in (references, found)))
    errors = 1000 * np.concatenate([agreement(references[name].phones, one.phones) for name, one in found.items()])
    return words | {
        "phones_paired": round(100 * len(errors) / sum(len(one.phones) - 1 for one in references.values()), 1),
        "phones_20ms": round(100 * float(np.mean(errors <= 20 + 1e-6)), 1),
        "phones_mae_ms": round(float(errors.mean()), 1),
    }


def main() -> None:
    parser = step.arguments(__doc__, "corpus", "dir", conf=False)
    parser.add_argument("--speakers", default=".*", help="a pattern for the names of their folders")
    args = parser.parse_args()
    files = [path for path in sorted(args.corpus.glob("*/s[ix]*.wav")) if re.fullmatch(args.speakers, path.parent.name)]
    paths = {f"{path.parent.name}_{path.stem}": path for path in files}
    texts = {name: read_sidecar(path.with_suffix(".txt"), name).text for name, path in paths.items()}
    references = {
        name: Times(read_times(path.with_suffix(".wrd")), as_arpabet(read_times(path.with_suffix(".phn"))))
        for name, path in paths.items()
    }
    aligners = {"inritsu": by_inritsu} | ({"pocketsphinx": pocketsphinx_aligner()} if find_spec("pocketsphinx") else {})
    found = {
        title: dict(step.each(paths, lambda name, align=align: align(paths[name], texts[name])))  # type: ignore[misc]
        for title, align in aligners.items()
    }
    for title, times in (found | {"reference": references}).items():
        lines = (ctm.line(name, w.start, w.end, w.symbol) for name, one in times.items() for w in one.words)
        write_lines(args.dir / f"{title}.ctm", lines)
    rows = {title: score(references, times) for title, times in found.items()}
    write_results(
        args.dir, rows, table(["", *rows["inritsu"]], ([title, *row.values()] for title, row in rows.items()))
    )


if __name__ == "__main__":
    step.run(main)
