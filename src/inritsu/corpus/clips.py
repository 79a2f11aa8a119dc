"""From what was found in long recordings to clips: which try of each sentence counts, and what it is called."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from inritsu.align.long.found import Cut, OtherSpeech
from inritsu.align.neural.features import STEP_SECONDS
from inritsu.asr.confidence import Evidence, RecognitionMark
from inritsu.corpus.long_corpus import ScriptPass
from inritsu.findings import Finding
from inritsu.formats import spaced_text
from inritsu.formats.corpus import name_parts
from inritsu.formats.script import Sentence
from inritsu.kaldi.tables import Table
from inritsu.storage.files import as_id

UNSCRIPTED = Finding("not_in_script")


class Found(NamedTuple):
    """What the search found in one recording. Lines are numbered from 0 in its script."""

    cuts: list[Cut]
    others: list[OtherSpeech]
    unreadable: list[tuple[int, str]]  # the lines that could not be looked for, each with the reason
    mixed: bool = False  # it has several channels, which were searched as one

    def to_json(self) -> str:
        return json.dumps(self._asdict(), ensure_ascii=False)

    @staticmethod
    def from_json(line: str) -> "Found":
        record = json.loads(line)
        cuts, others = [Cut(*one) for one in record["cuts"]], [OtherSpeech(*one) for one in record["others"]]
        return Found(cuts, others, record["unreadable"], record.get("mixed", False))


class PlannedClip(NamedTuple):
    """A stretch of a long recording that is to be cut out, and the sentence that it holds."""

    sentence: Sentence  # with the id and the speaker that it has in the corpus, and a fault if there is no clip
    recording: str
    path: str  # of the recording
    start: float = 0.0
    end: float = 0.0
    scripted: bool = True  # its sentence is from a script, and not from recognition
    channel: int | None = None  # the one to cut from, if each channel is a speaker
    mark: RecognitionMark | None = None
    is_absent: bool = False  # its fault is only that the sentence was not recorded, or its recognised line removed

    def to_json(self) -> str:
        return json.dumps(self)

    @staticmethod
    def from_json(line: str) -> "PlannedClip":
        sentence, *fields = json.loads(line)
        clip = PlannedClip(Sentence(*sentence), *fields)
        return clip._replace(mark=clip.mark and RecognitionMark(clip.mark[0], Evidence(*clip.mark[1])))


class Unmatched(NamedTuple):
    """Speech in a long recording that is in no clip."""

    recording: str
    start: float
    end: float
    heard: str
    note: Finding

    def to_json(self) -> str:
        return json.dumps(self, ensure_ascii=False)

    @staticmethod
    def from_json(line: str) -> "Unmatched":
        recording, start, end, heard, note = json.loads(line)
        return Unmatched(recording, start, end, heard, Finding(*note))

    def is_covered(self, spans: Iterable[tuple[float, float]]) -> bool:
        """Whether these stretches of its recording cover at least half of the speech."""
        shared = sum(max(min(self.end, end) - max(self.start, start), 0) for start, end in spans)
        return 2 * shared >= self.end - self.start


class Plan(NamedTuple):
    clips: list[PlannedClip]  # one for each sentence, whether or not it was said
    unmatched: list[Unmatched]

    @property
    def said(self) -> list[PlannedClip]:
        return [clip for clip in self.clips if not clip.sentence.fault]

    @property
    def missing(self) -> list[PlannedClip]:
        """The sentences that were not said, except headings and the like, which need not be read aloud."""
        return [clip for clip in self.clips if clip.sentence.fault and not clip.sentence.optional]


def read_passes(folder: Path) -> list[ScriptPass]:
    return list(Table(folder / "readings", ScriptPass.from_json).load().values())


def plan_clips(folder: Path) -> Plan:
    """Plan the clips from the folder's tables `readings` and `found`."""
    passes, found = read_passes(folder), Table(folder / "found", Found.from_json).load()
    users = Counter(name for script_pass in passes for name in {sentence.id for sentence in script_pass.sentences})
    one_each = len({script_pass.speaker for script_pass in passes}) == len(passes)
    plan = Plan([], [])
    for script_pass in passes:
        own = {recording: found[recording] for recording in script_pass.recordings if recording in found}
        shares_ids = any(sentence.id and users[sentence.id] > 1 for sentence in script_pass.sentences)
        owner = script_pass.speaker if one_each else next(iter(script_pass.recordings))
        prefix = f"{owner}_" if shares_ids else ""
        if own:
            clips = dict(_clips(script_pass, own, prefix))
            plan.clips.extend(_joined(clips, script_pass, own))
            plan.unmatched.extend(_unmatched(own, clips))
    return plan


def _last_cuts(found: Mapping[str, Found]) -> dict[int, tuple[str, Cut]]:
    return {cut.line: (recording, cut) for recording, one in found.items() for cut in one.cuts}


def _clips(script_pass: ScriptPass, found: Mapping[str, Found], prefix: str) -> Iterator[tuple[int, PlannedClip]]:
    """Yield a clip for each line. A line that was not said is named after the recording of the line before."""
    recording, last_cuts, names = next(iter(found)), _last_cuts(found), set[str]()
    unreadable = dict(found[recording].unreadable)
    begun = {other.line: (name, other) for name, one in found.items() for other in one.others}
    for line, sentence in enumerate(script_pass.sentences):
        recording, cut = last_cuts.get(line, (recording, None))
        name = prefix + as_id(name_parts(sentence.id)[-1]) if sentence.id else f"{recording}_{line + 1:04}"
        fault = sentence.fault or unreadable.get(line, "")
        is_absent = not (fault or cut or name in names or line in begun)
        if name in names:
            name, fault = f"{name}_{line + 1:04}", f'an earlier line has the id "{name}" too; give it another'
        elif not (fault or cut) and line in begun:
            at, other = begun[line]
            fault = f"only a part of it was heard, near {other.start * STEP_SECONDS:.1f} s of {at}; record it again"
        elif not (fault or cut):
            more = "…" if len(found) > 3 else ""
            fault = f'"{sentence.text[:30]}" was not heard in {" or ".join(list(found)[:3])}{more}'
            fault += "; record it, or correct the line"
            if any(one.mixed for one in found.values()):
                fault += ". If each channel has a speaker of its own, set --channels=speakers in conf/channels.conf"
        names.add(name)
        channel = cut.channel if cut else None
        unnamed = script_pass.speaker if channel is None else f"{script_pass.speaker}_ch{channel + 1}"
        named = sentence._replace(id=name, speaker=as_id(sentence.speaker).lstrip(".") or unnamed, fault=fault)
        times = (round(cut.start * STEP_SECONDS, 2), round(cut.stop * STEP_SECONDS, 2)) if cut else ()
        yield (
            line,
            PlannedClip(named, recording, script_pass.recordings[recording], *times)._replace(
                channel=channel, is_absent=is_absent
            ),
        )


def _joined(clips: Mapping[int, PlannedClip], script_pass: ScriptPass, found: Mapping[str, Found]) -> list[PlannedClip]:
    """Join sentences that have no ids and no silence between them, as where a cue ends inside a clause."""
    result: list[PlannedClip] = []
    last_cuts = _last_cuts(found)
    for line, clip in clips.items():
        runs_on = line in last_cuts and last_cuts[line][1].joined and not script_pass.sentences[line].id
        runs_on = runs_on and bool(result) and result[-1].sentence.speaker == clip.sentence.speaker
        if runs_on and result[-1].recording == clip.recording and 0 <= clip.start - result[-1].end < 0.1:
            sentence = result[-1].sentence
            result[-1] = result[-1]._replace(
                sentence=sentence._replace(text=spaced_text.join(sentence.text, clip.sentence.text)), end=clip.end
            )
        else:
            result.append(clip)
    return result


def _unmatched(found: Mapping[str, Found], clips: Mapping[int, PlannedClip]) -> Iterator[Unmatched]:
    for recording, one in found.items():
        replaced = [cut for cut in one.cuts if clips[cut.line].recording != recording]
        for other in sorted([*one.others, *(OtherSpeech(cut.start, cut.stop, "", cut.line, True) for cut in replaced)]):
            kind = "another_try" if other.complete else "broken_try"
            note = UNSCRIPTED if other.line is None else Finding(kind, values={"line": clips[other.line].sentence.id})
            yield Unmatched(recording, other.start * STEP_SECONDS, other.stop * STEP_SECONDS, other.heard, note)
