"""What `inritsu init` tells the user about their corpus."""

from pathlib import Path

from inritsu.formats.corpus import find_listing, find_recordings, pair
from inritsu.formats.kaldi_corpus import is_data_dir
from inritsu.storage.files import printable

_SHOWN = 60  # characters


def preview(audio: Path, text: Path) -> str:
    """The corpus as it was understood, to follow the words "Wrote a recipe for"."""
    if is_data_dir(audio, text):
        return "the Kaldi data directory."
    recordings = find_recordings(audio)
    lines, note = find_listing(text, recordings)
    paired = [(recording, own[0]) for recording, own in pair(recordings, lines, audio) if own and own[0].text]
    said = [f"{len(recordings)} recordings and {len(lines)} transcripts."]
    if paired:
        (recording, line), speakers = paired[0], {recording.speaker for recording, _ in paired}
        said += [
            "The first was understood as",
            f"  id          {recording.id}",
            f"  speaker     {_short(recording.speaker)}" + f" (one of {len(speakers)})" * (len(speakers) > 1),
            f"  transcript  {_short(line.text)}",
        ]
        nameless = [recording for recording, line in paired if not line.speaker]
        if 0 < len(nameless) < len(paired) and len({recording.speaker for recording in recordings}) == 1:
            said += [f'note: {len(nameless)} lines name no speaker, and count as one, "{nameless[0].speaker}".']
    if len(paired) < min(len(recordings), len(lines)):
        said += [f"warning: only {len(paired)} of the recordings have a transcript. Check the ids in {text}."]
    return "\n".join([*said, *[f"note: {note}."] * bool(note)])


def _short(text: str) -> str:
    return printable(text[:_SHOWN]) + "…" * (len(text) > _SHOWN)
