"""Making a data directory from recordings and their transcripts, with a reason for each that is left out."""

import difflib
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from inritsu.errors import InputError
from inritsu.formats.corpus import MAX_ID_BYTES, SIDECARS, Recording, find_files, other_kind, pair
from inritsu.formats.transcripts import TranscriptLine
from inritsu.kaldi.datadir import DataDir, DataRow, Source, write_data_dir
from inritsu.kaldi.tables import write_table
from inritsu.signal import audio
from inritsu.storage.files import as_id, counted, printable, write_lines
from inritsu.workspace.tiers import UNDETERMINED

_SUGGESTIONS = 50  # missing recordings for which the closest name is looked up, which is slow


def import_corpus(
    recordings: Sequence[Recording],
    lines: Iterable[TranscriptLine],
    folder: Path,
    data: Path,
    prepare: Callable[[Recording], Source] = lambda recording: recording.source,
    textless: Collection[str] = (),
) -> str:
    """Write the data directory, and say what it holds.

    Its table `failed_import` has what was left out, `utt2line` where each transcript was written, and `utt2lang`
    its language, if the list gives one.
    `unpaired` lists the ids that lack only a recording or a transcript, as the `textless` ones do, which is no fault.
    `prepare` may replace a recording with a copy that later stages can read.
    """
    if (data / "wav.scp").exists() and not (data / "failed_import").exists():
        raise InputError(f"{data} was not made by stage 0 and would be replaced; start at --stage 1, or move it away")
    lines = list(lines)
    unused, copies = {line.name: line for line in lines}, Counter(recording.id for recording in recordings)
    entries, failed, places, languages = [], {}, {}, {}
    unpaired = set(textless)
    for recording, own in pair(recordings, lines, folder):
        name, path = recording.id, recording.source.location
        if not own:
            unpaired.add(name)
        unused.pop(own[0].name if own else name, None)
        try:
            if copies[name] > 1:
                raise InputError(f"{path} shares its id with another file; rename or remove one of them")
            if re.search(r"[\x00-\x08\n-\x1f\ud800-\udfff]", path) or len(name.encode()) > MAX_ID_BYTES:
                raise InputError(f"the name {path!a} is too long, is not UTF-8 or has control characters; rename it")
            text, source = _only_text(own, recording), prepare(recording)
            entries.append(DataRow(name, recording.speaker, source, text, audio.duration(source)))
            places[name], languages[name] = printable(own[0].place), own[0].language
        except InputError as error:
            failed[name] = str(error)
    spare = {r.id: Path(r.source.location).name for r in recordings if r.id in failed}
    for name, reason, is_absent in _without_recordings(list(unused.values()), spare, folder):
        if is_absent and name not in failed:
            unpaired.add(name)
        failed.setdefault(name, reason)
    write_lines(data / "unpaired", sorted(unpaired))
    write_table(data / "failed_import", {name: printable(reason) for name, reason in failed.items()})
    write_data_dir(data, entries)
    if not entries:
        raise InputError(f"no recording has a usable transcript. The first fault: {next(iter(failed.values()))}")
    write_table(data / "utt2line", {key: places[name] for key, name in DataDir(data).id.items()})
    _write_languages(data, {key: languages[name] for key, name in DataDir(data).id.items()})
    minutes, speakers = sum(entry.duration for entry in entries) / 60, len({entry.speaker for entry in entries})
    return f"  {counted(len(entries), 'utterance')}, {minutes:.1f} minutes, {counted(speakers, 'speaker')}"


def _write_languages(data: Path, languages: Mapping[str, str]) -> None:
    """Write utt2lang with a row for every utterance or else not at all, since Kaldi and lhotse take nothing between."""
    if any(languages.values()):
        write_table(data / "utt2lang", {key: language or UNDETERMINED for key, language in languages.items()})
    else:
        (data / "utt2lang").unlink(missing_ok=True)


def _without_recordings(
    lines: Sequence[TranscriptLine], spare: Mapping[str, str], folder: Path
) -> Iterator[tuple[str, str, bool]]:
    """Yield each line's id, why it has no recording, and whether the recording is simply not there.

    `spare` has the file's name for each id that is left without a transcript.
    """
    files = find_files(folder, ("",)) if lines and folder.is_dir() else []
    strangers = [path for path in files if path.suffix.lower() not in ("", *audio.EXTENSIONS, *SIDECARS)]
    others = {as_id(name): path for path in strangers for name in (path.stem, path.name)}
    for i, line in enumerate(lines):
        if line.fault or line.name in others:
            yield line.name, f"{line.place}: {line.fault or other_kind(others[line.name])}", False
            continue
        close = difflib.get_close_matches(line.name, spare, n=1) if i < _SUGGESTIONS else []
        hint = f' (closest: "{spare[close[0]]}")' if close else "; add it, or remove the line"
        yield line.name, f'{line.place}: no recording for "{line.name}" under {folder}{hint}', True


def _only_text(lines: list[TranscriptLine], recording: Recording) -> str:
    if not lines:
        raise InputError(f'no transcript for {recording.source.location}; add one with the id "{recording.id}"')
    if len({line.text for line in lines}) > 1:
        raise InputError(f"{lines[-1].place}: a second transcript, unlike the one at {lines[0].place}; keep one")
    if not lines[0].text:
        raise InputError(f"{lines[0].place}: {lines[0].fault or 'the transcript is empty; write what was said'}")
    return lines[0].text
