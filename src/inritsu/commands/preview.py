"""What `inritsu init` tells the user about their corpus."""

from pathlib import Path

from inritsu.formats.corpus import find_recordings, find_transcripts
from inritsu.formats.kaldi_corpus import is_data_dir


def preview(audio: Path, text: Path) -> str:
    """The corpus as it was understood, to follow the words "Wrote a recipe for"."""
    if is_data_dir(audio, text):
        return "the Kaldi data directory."
    recordings = find_recordings(audio)
    return f"{len(recordings)} recordings and {len(find_transcripts(text, recordings))} transcripts."
