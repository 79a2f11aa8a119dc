"""From what was found in long recordings to clips: which try of each sentence counts, and what it is called."""

import json
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from inritsu.align.long.cuts import Cut
from inritsu.align.long.search import OtherSpeech
from inritsu.align.neural.features import STEP_SECONDS
from inritsu.asr.confidence import Evidence, Mark
from inritsu.corpus.long_corpus import ScriptPass
from inritsu.formats import spaced_text
from inritsu.formats.corpus import as_id, name_parts
from inritsu.formats.script import Sentence
from inritsu.kaldi.tables import Table

UNSCRIPTED = "not in the script"


class Found(NamedTuple):
    """In one recording. Lines are numbered from 0 in its script."""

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


class Clip(NamedTuple):
    sentence: Sentence  # with the id and the speaker that it has in the corpus, and a fault if there is no clip
    recording: str
    path: str  # of the recording
    start: float = 0.0
    end: float = 0.0
    scripted: bool = True  # and not found by recognition
    channel: int | None = None  # if each is a speaker
    mark: Mark | None = None

    def to_json(self) -> str:
        return json.dumps(self)

    @staticmethod
    def from_json(line: str) -> "Clip":
        sentence, *fields, mark = json.loads(line)
        return Clip(Sentence(*sentence), *fields)._replace(mark=mark and Mark(mark[0], Evidence(*mark[1])))


class Unmatched(NamedTuple):
    recording: str
    start: float
    end: float
    heard: str
    note: str


class Plan(NamedTuple):
    clips: list[Clip]  # one for each sentence, whether or not it was said
    unmatched: list[Unmatched]

    @property
    def said(self) -> list[Clip]:
        return [clip for clip in self.clips if not clip.sentence.fault]

    @property
    def missing(self) -> list[Clip]:
        """Less the headings and the like, which need not be read aloud."""
        return [clip for clip in self.clips if clip.sentence.fault and not clip.sentence.optional]


def read_passes(folder: Path) -> list[ScriptPass]:
    return list(Table(folder / "readings", ScriptPass.from_json).load().values())


def plan_clips(folder: Path) -> Plan:
    """From the tables `readings` and `found`."""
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


def _clips(script_pass: ScriptPass, found: Mapping[str, Found], prefix: str) -> Iterator[tuple[int, Clip]]:
    """A sentence that was not said is named after the recording of the one before."""
    recording, last_cuts, names = next(iter(found)), _last_cuts(found), set[str]()
    unreadable = dict(found[recording].unreadable)
    begun = {other.line: (name, other) for name, one in found.items() for other in one.others}
    for line, sentence in enumerate(script_pass.sentences):
        recording, cut = last_cuts.get(line, (recording, None))
        name = prefix + as_id(name_parts(sentence.id)[-1]) if sentence.id else f"{recording}_{line + 1:04}"
        fault = sentence.fault or unreadable.get(line, "")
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
        yield line, Clip(named, recording, script_pass.recordings[recording], *times)._replace(channel=channel)


def _joined(clips: Mapping[int, Clip], script_pass: ScriptPass, found: Mapping[str, Found]) -> list[Clip]:
    """Sentences without ids that no silence parts, as where a cue ends in the middle of a clause, are one clip."""
    result: list[Clip] = []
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


def _unmatched(found: Mapping[str, Found], clips: Mapping[int, Clip]) -> Iterator[Unmatched]:
    for recording, one in found.items():
        replaced = [cut for cut in one.cuts if clips[cut.line].recording != recording]
        for other in sorted([*one.others, *(OtherSpeech(cut.start, cut.stop, "", cut.line, True) for cut in replaced)]):
            kind = "another try" if other.complete else "a try that broke off"
            note = UNSCRIPTED if other.line is None else f"{kind}, of {clips[other.line].sentence.id}"
            yield Unmatched(recording, other.start * STEP_SECONDS, other.stop * STEP_SECONDS, other.heard, note)
