"""The registry of writers: each makes one list in out/, or one folder there with a file for each record.

A language names the writers that suit it in `Language.exports`.
"""

import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from inritsu.corrections.trusted import TRUSTED
from inritsu.exports.json_record import to_dict
from inritsu.formats import baker, espnet, hts, kana_labels, ljspeech, sbv2, toolkits
from inritsu.formats.text_only import esd_line, plain_text
from inritsu.formats.textgrid import event_tier, to_textgrid
from inritsu.formats.toolkits import ExportConfig
from inritsu.languages import Language
from inritsu.record import Record
from inritsu.signal import audio
from inritsu.text.edits import as_said
from inritsu.utterance import Utterance
from inritsu.workspace.tiers import finished


@dataclass(frozen=True)
class Export:
    """A finished record that is being written, with the settings and with what several writers need of it."""

    record: Record
    language: Language
    config: ExportConfig
    names_speakers: bool = False  # the corpus has several

    @cached_property
    def utterance(self) -> Utterance:
        return finished(self.record)

    @cached_property
    def framed(self) -> Utterance:
        return toolkits.on_frames(self.utterance, self.config)

    @cached_property
    def frames(self) -> list[int]:
        return toolkits.frame_durations(self.utterance, self.config)

    @cached_property
    def said(self) -> str:
        """The transcript, with any fillers that the labels have accepted."""
        return as_said(self.language.unmarked(self.record.text), self.utterance)

    @cached_property
    def plain(self) -> str:
        """The transcript as it was said, without ruby, tags or asides."""
        return plain_text(self.language.unmarked(self.record.text), self.utterance)

    @cached_property
    def aloud(self) -> str:
        """The plain transcript, with its numbers and abbreviations spelled out as they were said."""
        return ljspeech.read_aloud(self.plain, self.utterance, self.language.phonology.separator)

    @cached_property
    def tokens(self) -> list[str]:
        return prosody_tokens(self.record, self.language)

    @cached_property
    def token_frames(self) -> list[int]:
        return espnet.token_durations(self.tokens, self.utterance, self.frames)


class Writer(NamedTuple):
    render: Callable[[Export], str | bytes]  # the record's line of the list, or the content of its file
    suffix: str = ""  # of the files in a folder; a list has none
    is_wanted: Callable[[ExportConfig], bool] = lambda config: True


def prosody_tokens(record: Record, language: Language) -> list[str]:
    """Return the record's line of out/prosody.txt, in which a whole trusted label stands as it was given."""
    trusted = record.get(TRUSTED)
    return trusted.tokens if trusted and trusted.is_whole else language.tokens(finished(record))


def full_contexts(utterance: Utterance, config: ExportConfig) -> list[str]:
    """Return the HTS full-context labels of a Japanese utterance, without times."""
    from inritsu.text.ja.criteria import rephrase
    from inritsu.text.ja.openjtalk import grammar_codes  # slow to import

    return hts.full_contexts(
        rephrase(utterance, config.phrases), grammar_codes, config.flat_type == "zero", config.dialect
    )


def _numbers(one: Export, numbers: list[int]) -> str:
    return f"{one.record.id} {' '.join(map(str, numbers))}"


def _textgrid(one: Export) -> str:
    return to_textgrid(one.language.tiers(one.utterance) | event_tier(one.utterance), one.utterance.duration)


def _esd(one: Export) -> str:
    """Step 3 of Style-Bert-VITS2 puts its own folder before a relative path, so only an absolute one has a folder."""
    wav = sbv2.wav_name(one.record.id, one.record.audio, one.config.sbv2_wavs)
    listed = wav if Path(wav).is_absolute() else Path(wav).name
    return esd_line(listed, one.record.speaker, one.language.esd_code, one.plain)


def _sbv2(one: Export) -> str:
    wav = sbv2.wav_name(one.record.id, one.record.audio, one.config.sbv2_wavs)
    return sbv2.to_line(wav, one.record.speaker, one.said, one.utterance)


def _ljspeech(one: Export) -> str:
    aloud = ljspeech.read_aloud(one.said, one.utterance, one.language.phonology.separator)
    return ljspeech.to_line(one.record.id, one.record.speaker if one.names_speakers else None, one.said, aloud)


def _wave(one: Export) -> bytes:
    return audio.to_wave(audio.read_audio(one.record.audio, one.config.rate), one.config.rate)


def _tones(one: Export) -> str:
    phones, tones = zip(*toolkits.phones_and_tones(one.utterance), strict=True)
    return f"{one.record.id}|{' '.join(phones)}|{' '.join(map(str, tones))}"


WRITERS = {
    "labels.jsonl": Writer(lambda one: json.dumps(to_dict(one.record, one.language), ensure_ascii=False)),
    "durations.txt": Writer(lambda one: _numbers(one, one.frames)),
    "esd.list": Writer(_esd),
    "mono": Writer(lambda one: "\n".join(hts.mono_labels(one.framed)), ".lab"),
    "textgrid": Writer(_textgrid, ".TextGrid"),
    "metadata.csv": Writer(_ljspeech),
    "wavs": Writer(_wave, ".wav", lambda config: config.ljspeech_wavs),
    "pinyin.txt": Writer(lambda one: baker.to_label(one.utterance).lines(one.record.id)),
    "full": Writer(lambda one: "\n".join(hts.with_times(one.framed, full_contexts(one.utterance, one.config))), ".lab"),
    "voicevox.txt": Writer(lambda one: f"{one.record.id} {kana_labels.to_voicevox(one.utterance)}"),
    "katakana.txt": Writer(lambda one: f"{one.record.id}: {kana_labels.to_symbols(one.utterance)}"),
    "tones.txt": Writer(_tones),
    "espnet_durations.txt": Writer(lambda one: _numbers(one, one.token_frames)),
    "sbv2.list": Writer(_sbv2),
}


def writers_for(language: Language, config: ExportConfig) -> dict[str, Writer]:
    return {name: WRITERS[name] for name in language.exports if WRITERS[name].is_wanted(config)}
