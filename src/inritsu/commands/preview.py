"""What `inritsu init` tells the user about their corpus."""

from collections.abc import Sequence
from pathlib import Path

from inritsu.corpus.kaldi_corpus import is_data_dir
from inritsu.corpus.long_corpus import find_passes
from inritsu.errors import InputError
from inritsu.formats.corpus import Recording, find_listing, find_recordings, note_on_ids, pair
from inritsu.signal.audio import MAX_SECONDS, duration
from inritsu.signal.stream import open_stream
from inritsu.storage.files import counted, printable

_SHOWN, _LISTED = 60, 5  # characters; faults


def preview(audio: Path, text: Path) -> str:
    """Describe the corpus as it was understood, in words that follow "Wrote a recipe for"."""
    if is_data_dir(audio, text):
        return "the Kaldi data directory."
    recordings = find_recordings(audio)
    _refuse_long(recordings)
    lines, note = find_listing(text, recordings)
    paired = [(recording, own[0]) for recording, own in pair(recordings, lines, audio) if own and own[0].text]
    said = [f"{len(recordings)} recordings and {len(lines)} transcripts."]
    if paired:
        (recording, line), speakers = paired[0], {recording.speaker for recording, _ in paired}
        among = f" (one of {len(speakers)})" if len(speakers) > 1 else ""
        said += [
            "The first was understood as",
            f"  id          {recording.id}",
            f"  speaker     {_short(recording.speaker)}{among}",
            f"  transcript  {_short(line.text)}",
        ]
        nameless = [recording for recording, line in paired if not line.speaker]
        if 0 < len(nameless) < len(paired) and len({recording.speaker for recording in recordings}) == 1:
            said += [f'note: {len(nameless)} lines name no speaker, and count as one, "{nameless[0].speaker}".']
    if len(paired) < min(len(recordings), len(lines)):
        said += [f"warning: only {len(paired)} of the recordings have a transcript. Check the ids in {text}."]
    said += [f"note: {one}." for one in (note, note_on_ids(recordings)) if one]
    return "\n".join(said)


def preview_split(audio: Path, text: Path) -> str:
    """Describe long recordings that are to be cut by their text, as `preview` describes a corpus."""
    passes, failed = find_passes(find_recordings(audio), text)
    recordings, sentences = sum(len(one.recordings) for one in passes), sum(len(one.sentences) for one in passes)
    number, first = min(enumerate(passes[0].sentences, 1), key=lambda numbered: numbered[1].optional)
    said = [
        f"{counted(recordings, 'long recording')} and {counted(sentences, 'sentence')}.",
        "The first was understood as",
        f"  id          {first.id or f'{next(iter(passes[0].recordings))}_{number:04}'}",
        f"  speaker     {_short(first.speaker or passes[0].speaker)}",
        f"  transcript  {_short(first.text)}",
    ]
    return "\n".join([*said, *(f"warning: {printable(reason)}" for reason in list(failed.values())[:_LISTED])])


def preview_unscripted(audio: Path, split: bool) -> str:
    recordings = find_recordings(audio)
    if not split:
        _refuse_long(recordings)
    noun = "long recording" if split else "recording"
    return f"{counted(len(recordings), noun)} with no text, which will be recognised."


def _refuse_long(recordings: Sequence[Recording]) -> None:
    """Refuse recordings that are all too long, since --split was surely meant. Stage 0 lists single ones."""
    for recording in recordings:
        try:
            with open_stream(recording.source) as stream:
                if stream.seconds <= MAX_SECONDS:
                    return
        except InputError:
            return
    duration(recordings[0].source)


def _short(text: str) -> str:
    shown = printable(text[:_SHOWN])
    return f"{shown}…" if len(text) > _SHOWN else shown
