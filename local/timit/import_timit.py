#!/usr/bin/env python3
"""Make the data directory DATA from TIMIT or a sample of it, in CORPUS, with each .phn file's phones as its transcript.

DIR gets the reference as reference.ctm, and for each experiment a folder of the .phn files that it may train on, with
the ids that it is scored on in the file `scored`. The complete corpus is split as NIST does. A sample is
cross-validated by speaker. Every speaker reads sa1 and sa2, so those are never scored.
"""

import shutil
import zlib
from pathlib import Path

from inritsu.corpus.importing import import_corpus
from inritsu.errors import InputError
from inritsu.folds import folds
from inritsu.formats import ctm
from inritsu.formats.corpus import Recording, find_files
from inritsu.formats.segmentation import read_segmentation
from inritsu.formats.transcripts import TranscriptLine
from inritsu.kaldi import step
from inritsu.kaldi.datadir import Source
from inritsu.signal.audio import duration
from inritsu.storage.files import write_lines


def main() -> None:
    parser = step.arguments(__doc__, "corpus", "data", "dir", conf=False)
    parser.add_argument("--folds", type=int, required=True)
    parser.add_argument("--sizes", type=int, nargs="*", default=[], help="numbers of segmented sentences to try too")
    args = parser.parse_args()
    audio = {path.with_suffix(""): path for path in find_files(args.corpus, (".wav",))}
    labels = {
        f"{path.parent.name}_{path.stem}".lower(): path
        for path in find_files(args.corpus, (".phn",))
        if path.with_suffix("") in audio
    }
    if not labels:
        raise InputError(f"no .wav with a .phn beside it under {args.corpus}; --corpus must be TIMIT's folder")
    sources = {name: Source(str(audio[path.with_suffix("")])) for name, path in labels.items()}
    phones = dict(step.each(labels, lambda name: read_segmentation(labels[name], duration(sources[name]))))
    speakers = {name: name.rpartition("_")[0] for name in labels}
    recordings = [Recording(name, speakers[name], sources[name], (name,)) for name in labels]
    lines = [
        TranscriptLine(str(labels[name]), name, " ".join(phone.symbol for phone in phones[name])) for name in phones
    ]
    print(import_corpus(recordings, lines, args.corpus, args.data))

    scored = sorted(name for name in phones if not name.rpartition("_")[2].startswith("sa"))
    reference = (ctm.line(name, p.start, p.end, p.symbol) for name in scored for p in phones[name])
    shutil.rmtree(args.dir, ignore_errors=True)
    write_lines(args.dir / "reference.ctm", reference)
    nist = {
        speakers[name]
        for name in phones
        if "test" in str(labels[name].relative_to(args.corpus.absolute())).lower().split("/")
    }
    everyone = sorted(set(speakers.values()))
    complete = 0 < len(nist) < len(everyone)
    test_speakers = [nist] if complete else [set(fold.test) for fold in folds(everyone, args.folds)]
    for number, test in enumerate(test_speakers, 1):
        training = sorted((name for name in phones if speakers[name] not in test), key=lambda n: zlib.crc32(n.encode()))
        for size in [*(size for size in args.sizes if size < len(training)), "all"]:
            folder = args.dir / f"{size}.{number}"
            write_lines(folder / "scored", (name for name in scored if speakers[name] in test))
            for name in training[: None if size == "all" else int(size)]:
                Path(folder, f"{name}.phn").symlink_to(labels[name])


if __name__ == "__main__":
    step.run(main)
