"""Finding the speech that the user's text leaves to the recogniser, and adding recognised lines to the corpus."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from inritsu.asr.confidence import RecognitionMark
from inritsu.asr.vad import Span
from inritsu.corpus.clips import UNSCRIPTED, Plan, PlannedClip, Unmatched, plan_clips
from inritsu.corpus.recognised import Recognised, fingerprint
from inritsu.corpus.recognition.plan import WHOLE, Wanted, without
from inritsu.findings import Finding
from inritsu.formats.corpus import Recording, pair
from inritsu.formats.script import Sentence
from inritsu.formats.transcripts import TranscriptLine
from inritsu.kaldi.tables import read_table

NO_SPEECH = "no speech was recognised in it"


def unlisted(recordings: Sequence[Recording], lines: Sequence[TranscriptLine], folder: Path) -> list[Recording]:
    """Return the recordings with no line or an empty one. A line that cannot be read is still the user's to mend."""
    return [one for one, own in pair(recordings, lines, folder) if not any(line.text or line.fault for line in own)]


def unscripted_regions(recordings: Sequence[Recording], searched: Path) -> dict[str, list[Span]]:
    """Return the gaps between a script's lines that hold other speech, and all of a recording that has no script."""
    plan, scripted = plan_clips(searched), read_table(searched / "recordings")
    regions = {}
    for name in (recording.id for recording in recordings):
        others = [one for one in plan.unmatched if one.recording == name]
        taken = [(one.start, one.end) for one in plan.said if one.recording == name]
        taken += [(one.start, one.end) for one in others if one.note != UNSCRIPTED]
        middles = [(one.start + one.end) / 2 for one in others if one.note == UNSCRIPTED]
        gaps = without([WHOLE], taken)
        regions[name] = [gap for gap in gaps if name not in scripted or any(gap[0] < at < gap[1] for at in middles)]
    return regions


def still_wanted(
    recording: Recording, regions: Sequence[Span], done: Recognised, split: bool, beside_script: bool
) -> Wanted | None:
    path = recording.source.location
    records = done.of(recording.id, path, split)
    if not (left := without(regions, (span for record in records for span in record.searched))):
        return None
    stem = f"{recording.id}_unscripted" if beside_script else recording.id
    numbered = sum(len(record.lines) for record in records)
    return Wanted(path, recording.speaker, fingerprint(path), left, split, stem, numbered)


def with_recognised_lines(
    recordings: Sequence[Recording],
    lines: Sequence[TranscriptLine],
    folder: Path,
    done: Recognised,
    failed: Mapping[str, str],
) -> tuple[list[TranscriptLine], dict[str, RecognitionMark]]:
    """Add a line for each recording that had none. Also return the marks of the lines that the user left unedited."""
    added, marks, edited = {}, {}, done.edited()
    for recording, own in pair(unlisted(recordings, lines, folder), lines, folder):
        name, path = recording.id, recording.source.location
        added[name] = TranscriptLine(path, name, "", fault=failed.get(name, NO_SPEECH))
        for line in (line for record in done.of(name, path, False) for line in done.current(record, edited)):
            added[name] = TranscriptLine(line.place, name, line.text, own[0].speaker if own else "", line.fault)
            if line.mark:
                marks[name] = line.mark
    return [*(line for line in lines if line.name not in added), *added.values()], marks


def with_recognised_clips(plan: Plan, recordings: Sequence[Recording], done: Recognised) -> Plan:
    """Add a clip for each recognised line, except where a line of the script has been found since."""
    clips, unmatched, edited = list(plan.clips), list(plan.unmatched), done.edited()
    for recording in recordings:
        name, path = recording.id, recording.source.location
        taken = [(one.start, one.end) for one in plan.said if one.recording == name]
        for record in done.of(name, path, True):
            for line in done.current(record, edited):
                own = line.original
                if not any(start < own.end and own.start < end for start, end in taken):
                    sentence = Sentence(line.place, line.text, own.id, recording.speaker, fault=line.fault)
                    clips.append(
                        PlannedClip(
                            sentence,
                            name,
                            path,
                            own.start,
                            own.end,
                            scripted=False,
                            mark=line.mark,
                            is_absent=not line.text,
                        )
                    )
            if not any(one.recording == name for one in plan.unmatched):
                unmatched += [Unmatched(name, *span, "", Finding("not_made_out")) for span in record.unheard]
    added = [clip for clip in clips if not (clip.scripted or clip.sentence.fault)]

    def is_covered(one: Unmatched) -> bool:
        return one.is_covered((clip.start, clip.end) for clip in added if clip.recording == one.recording)

    return Plan(clips, [one for one in unmatched if not is_covered(one)])
