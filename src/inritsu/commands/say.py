"""`inritsu say`: text to speech, with a recipe's voice and its speaker's accents."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from inritsu.accent import labellers
from inritsu.errors import InputError
from inritsu.formats import hts
from inritsu.kaldi.config import load_config
from inritsu.modelling.voice import voice_folders
from inritsu.signal.audio import write_audio
from inritsu.synth.config import VoiceConfig
from inritsu.synth.generate import speak
from inritsu.synth.voice import Voice
from inritsu.text.ja.openjtalk import grammar_codes
from inritsu.utterance import Transcript, Word
from inritsu.workspace.models import Models
from inritsu.workspace.paths import Workspace

_LONGEST = 200  # morae spoken in one piece, if the text has no full stop; full-context labels count no further


def say(dir: Path, text: str, out: Path) -> None:
    workspace = Workspace.open(dir)
    if out.is_dir() or out.suffix.lower() != ".wav":
        raise InputError(f"{out} is not the name of a WAV file; give one that ends in .wav")
    folder, conf = workspace.voice, workspace.conf
    voices = voice_folders(folder) if (folder / "speakers").is_file() else {}
    speaker = next(iter(voices), "")
    if not speaker or not (model := voices[speaker] / "final.npz").is_file():
        raise InputError(f"{dir} has no voice yet; a Japanese recipe trains one with {dir / 'run.sh'} --stop-stage 8")
    voice, config = Voice.load(model), load_config(VoiceConfig, "voice.conf", conf)
    models = Models(workspace)
    labeller = models.trained_labeller_of(speaker)
    sentences = [
        hts.full_contexts(labellers.predict(sentence, speaker=labeller), grammar_codes)
        for sentence in _sentences(models.analyse(text))
    ]
    spoken = zip(sentences, voice.tying.leaves(sentences), strict=True)
    samples = np.concatenate([speak(voice, labels, leaves, config.global_variance) for labels, leaves in spoken])
    write_audio(out, samples, voice.vocoder.rate)


def _sentences(transcript: Transcript) -> Iterator[Transcript]:
    """Split a transcript into sentences, since the voice learned its intonation from single ones."""
    words: list[Word] = []
    for word in transcript.likeliest():
        if words and (
            any(mark in "。！？!?" for mark in words[-1].punctuation)
            or (not word.joins and sum(len(earlier.morae) for earlier in words) >= _LONGEST)
        ):
            yield Transcript(tuple(words))
            words = []
        words.append(word)
    yield Transcript(tuple(words))
