"""The files in out/ that only Japanese has."""

from inritsu.formats import espnet, hts, kana_labels, sbv2, toolkits
from inritsu.formats.toolkits import ExportConfig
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
        sbv2.to_line(sbv2.wav_name(name, source, config.sbv2_wavs), speaker, text, utterance),
    ]


def full_contexts(utterance: Utterance, config: ExportConfig) -> list[str]:
    phrased = rephrase(utterance, config.phrases)
    return hts.full_contexts(phrased, grammar_codes, config.flat_type == "zero", config.dialect)
