#!/usr/bin/env python3
"""Run whole recipes in DIR: on JSUT as a take beside the runtime alone, on MUSIC and noise, and on a long take."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np

from inritsu.align.check import SUSPECT
from inritsu.asr import store
from inritsu.asr.edit_distance import edit_distance
from inritsu.formats.corpus import find_recordings
from inritsu.kaldi import step
from inritsu.kaldi.tables import Table
from inritsu.signal.audio import RATE, read_audio, write_audio
from inritsu.utterance import Utterance
from inritsu.workspace.loading import load
from inritsu_lab.training.recognition import sets

SMALLEST = "openai/whisper-tiny"
_ALONE = """
import sys
from faster_whisper import WhisperModel
segments, _ = WhisperModel(sys.argv[1], "cpu", compute_type="int8", cpu_threads=1).transcribe(sys.argv[2], "ja")
print(*(segment.text for segment in segments))
"""
# A child's peak memory starts at its parent's, so a small process stands between this one and the command.
_MEASURE = """
import os, subprocess, sys
with open(sys.argv[1], "w") as log:
    _, _, usage = os.wait4(subprocess.Popen(sys.argv[2:], stdout=log).pid, 0)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)
"""


def measured(log: Path, *command: str | Path) -> tuple[float, float]:
    """Run a command, and return the CPU seconds of all its processes and the peak megabytes of the largest."""
    seconds, megabytes = subprocess.check_output([sys.executable, "-c", _MEASURE, log, *command]).split()
    return float(seconds), float(megabytes)


def run_recipe(take: Path, asr: str, *stages: str) -> tuple[float, float]:
    shutil.rmtree(recipe := take.with_suffix(""), ignore_errors=True)
    options = ["--audio", str(take), "--lang", "ja", "--split", "--asr", asr]
    subprocess.run(
        [Path(sys.executable).with_name("inritsu"), "init", recipe, *options], check=True, capture_output=True
    )
    return measured(take.with_suffix(".log"), recipe / "run.sh", "--nj", "1", *stages)


def speech(corpora: Path, folder: Path, asr: str) -> None:
    models, clips = sets.sample(corpora, "jsut", minutes=6)
    write_audio(take := folder / "jsut.wav", sets.as_take(clip.samples for clip in clips))
    reference = [unit for clip in clips for unit in clip.reference]
    theirs, their_memory = measured(folder / "alone.txt", sys.executable, "-c", _ALONE, store.fetch(asr), take)
    alone = edit_distance(sets.read_aloud(models, (folder / "alone.txt").read_text("utf-8")), reference)
    print(
        f"the runtime alone: {theirs:.0f} CPU s, {their_memory:.0f} MB, {alone} of {len(reference)} morae wrong",
        flush=True,
    )
    ours, memory = run_recipe(take, asr)
    utterances = Table(folder / "jsut/exp/ali/utterances", Utterance.from_json).load().values()
    errors = sets.errors_of_each([sets.units(models, one.words) for one in utterances], reference)
    records = map(json.loads, (folder / "jsut/out/labels.jsonl").read_text("utf-8").splitlines())
    trusted = [count for count, record in zip(errors, records, strict=True) if record["fit"] >= SUSPECT]
    print(f"the whole run: {ours:.0f} CPU s ({ours / theirs:.2f} times), {memory:.0f} MB, {sum(errors)} morae wrong")
    print(
        f"{len(errors)} clips, {errors.count(0)} right; {len(trusted)} trusted, of which {trusted.count(0)} are right"
    )


def no_speech(music: Path, folder: Path, asr: str) -> None:
    """Count the clips that a recipe finds in eight minutes of music and two minutes of noise with a hum."""
    pieces = [read_audio(one.source) for one in find_recordings(music)]
    spectrum = np.fft.rfft(np.random.default_rng(0).standard_normal(120 * RATE))
    noise = np.fft.irfft(spectrum / np.sqrt(np.arange(len(spectrum)) + 100))
    tone = 0.003 * (noise / noise.std() + np.sin(2 * np.pi * 50 * np.arange(len(noise)) / RATE))
    played = [np.resize(piece, 480 * RATE // len(pieces)) for piece in pieces]
    write_audio(take := folder / "music.wav", np.concatenate([*played, tone]))
    run_recipe(take, asr)
    print(f"music and room tone: {len(list(folder.glob('music/out/clips/*')))} clips")


def lengths(corpora: Path, folder: Path) -> None:
    """Print the peak memory for a short take and a long one. The smallest recogniser is quick, and hides no growth."""
    _, clips = sets.sample(corpora, "jsut", minutes=6)
    for times in (1, 6):
        samples = np.tile(sets.as_take(clip.samples for clip in clips), times)
        write_audio(take := folder / f"times{times}.wav", samples)
        _, memory = run_recipe(take, SMALLEST, "--stop-stage", "0")
        print(f"recognising {len(samples) / RATE / 60:.0f} minutes with {SMALLEST}: {memory:.0f} MB", flush=True)


def main() -> None:
    parser = step.arguments(__doc__, "corpora", "music", "dir", conf=False)
    parser.add_argument("--asr", default=store.DEFAULT)
    args = parser.parse_args()
    load("ja").fetch_encoder()
    lengths(args.corpora, args.dir.absolute())
    speech(args.corpora, args.dir.absolute(), args.asr)
    no_speech(args.music, args.dir.absolute(), args.asr)


if __name__ == "__main__":
    step.run(main)
