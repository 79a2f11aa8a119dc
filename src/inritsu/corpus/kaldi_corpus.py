"""A Kaldi data directory from elsewhere, as a corpus. It is only read; features are computed anew, at 5 ms."""

from functools import cache
from pathlib import Path

from inritsu.corpus.importing import import_corpus
from inritsu.errors import InputError
from inritsu.formats.corpus import Recording
from inritsu.formats.transcripts import TranscriptLine
from inritsu.kaldi.datadir import DataDir, Source
from inritsu.kaldi.tables import read_table
from inritsu.signal.stream import command_output
from inritsu.storage.encodings import compose_japanese, read_lines
from inritsu.storage.files import as_id, replacing

UNNAMED = "speaker"  # of an utterance that utt2spk lacks


def is_data_dir(audio: Path, text: Path) -> bool:
    """Only if the user pointed at its `text` too: a wav.scp that merely lies among recordings must not be run."""
    return (audio / "wav.scp").is_file() and text.name == "text" and text.parent.resolve() == audio.resolve()


def import_data_dir(folder: Path, data: Path, copies: Path) -> str:
    """Each command in wav.scp is run once, and its output kept under `copies`."""
    if folder.resolve() == data.resolve():
        raise InputError(f"{folder} is already the recipe's own data directory; start at --stage 1")
    theirs = DataDir(folder.absolute())
    speakers = read_table(folder / "utt2spk") if (folder / "utt2spk").exists() else {}
    keys = theirs.recordings if theirs.segments is None else theirs.segments
    original = {as_id(key): key for key in keys}
    recordings = [
        Recording(as_id(key), as_id(speakers.get(key) or UNNAMED), Source(f"{key} in {folder}"), (as_id(key),))
        for key in keys
    ]
    lines = [
        TranscriptLine(place, as_id(line.split()[0]), compose_japanese(" ".join(line.split()[1:])))
        for place, line in read_lines(folder / "text", composed=False)
    ]
    # Relative paths start where the directory's own recipe runs, which is mostly two folders up, from data/train.
    starts = [*theirs.path.parents[1:2], theirs.path.parent, theirs.path]
    numbers = {location: number for number, location in enumerate(theirs.recordings.values(), 1)}

    @cache
    def located(location: str) -> str:
        words = [word.strip("'\"") for word in location.split()] if location.endswith("|") else [location]
        relative = [word for word in words if not word.startswith(("/", "-"))]
        start = next((s for s in starts if any((s / word[:255]).is_file() for word in relative)), starts[0])
        if not location.endswith("|"):
            return str(start / location)
        with replacing(copy := copies / f"{numbers[location]:06}.wav") as temporary:
            temporary.write_bytes(command_output(location, start))
        return str(copy)

    def prepare(recording: Recording) -> Source:
        source = theirs.source(original[recording.id])
        return source._replace(location=located(source.location))

    return import_corpus(recordings, lines, folder, data, prepare)
