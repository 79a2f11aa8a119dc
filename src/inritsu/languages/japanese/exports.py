"""The files in out/ that only Japanese has."""

from pathlib import Path

from inritsu.formats import espnet, hts, kana_labels, sbv2, toolkits
from inritsu.formats.toolkits import ExportConfig
from inritsu.kaldi.datadir import Source
from inritsu.languages.language import Entry
from inritsu.text.ja.criteria import rephrase
from inritsu.text.ja.openjtalk import grammar_codes
from inritsu.utterance import Utterance


def list_lines(entry: Entry, config: ExportConfig) -> list[str]:
    name, speaker, text, source, utterance, tokens, _ = entry
    phones, tones = zip(*toolkits.phones_and_tones(utterance), strict=True)
    frames = toolkits.frame_durations(utterance, config)
    durations = espnet.token_durations(tokens or espnet.to_tokens(utterance), utterance, frames)
    return [
        f"{name} {kana_labels.to_voicevox(utterance)}",
        f"{name}: {kana_labels.to_symbols(utterance)}",
        f"{name}|{' '.join(phones)}|{' '.join(map(str, tones))}",
        f"{name} {' '.join(map(str, durations))}",
        sbv2.to_line(_sbv2_wav(name, source, config), speaker, text, utterance),
    ]


def full_contexts(utterance: Utterance, config: ExportConfig) -> list[str]:
    phrased = rephrase(utterance, config.phrases)
    return hts.full_contexts(phrased, grammar_codes, config.flat_type == "zero", config.dialect)


def _sbv2_wav(name: str, source: Source, config: ExportConfig) -> str:
    """Style-Bert-VITS2 names its features by replacing ".wav" in the path, so it would write over any other file."""
    is_whole_wav = source == Source(source.location) and source.location.endswith(".wav") and "|" not in source.location
    if is_whole_wav and not config.sbv2_wavs:
        return str(Path(source.location).absolute())
    return str(Path(config.sbv2_wavs or "wavs", f"{name}.wav"))
