"""The commands that Windows has, run without what it lacks. This is no test on Windows itself."""

import json
import sys

import soundfile
from support import run, synthesized

TEXT = "雨が降る。"
PROGRAM = """
import importlib, os, signal, sys, warnings

import numba, onnxruntime, platformdirs.unix, scipy.special, soundfile  # they choose their ways by the system

for name in ("fcntl", "resource", "pwd", "grp", "termios", "pysptk", "matplotlib", "sklearn"):
    sys.modules[name] = None
for name in ("fork", "symlink", "killpg", "setsid", "sched_getaffinity", "getuid", "geteuid", "mkfifo"):
    delattr(os, name)
for name in ("SIGKILL", "SIGHUP", "SIGPIPE", "pthread_sigmask"):
    delattr(signal, name)
os.environ["PATH"] = ""
warnings.filterwarnings("error", category=EncodingWarning, module="inritsu")

import inritsu.cli

def command(*words):
    sys.argv = ["inritsu", *words]
    try:
        inritsu.cli.main()
    except SystemExit as ending:
        print("ended:", ending.code, file=sys.stderr)

text = open("text.txt", encoding="utf-8").read()
command("label", "a.wav", "text.txt", "--format", "json")
command("predict", "list.txt", "predicted.txt", "--format", "voicevox")
command("init", "recipe", "--audio", "a.wav", "--text", "list.txt", "--lang", "ja")
assert inritsu.label("a.wav", text).voicevox == inritsu.predict(text).voicevox
try:
    inritsu.signal.pitch.track(soundfile.read("a.wav")[0], "rapt", (80, 400))
except inritsu.InputError as error:
    print(error, file=sys.stderr)
"""


def test_label_and_predict_need_no_fork_bash_link_or_compiler(tmp_path):
    soundfile.write(tmp_path / "a.wav", synthesized(TEXT), 16000)
    (tmp_path / "text.txt").write_text(TEXT, "utf-8")
    (tmp_path / "list.txt").write_text(f"a {TEXT}\r\n", "cp932")
    console = {"PYTHONIOENCODING": "cp437", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "LC_ALL": "C"}
    done = run(
        sys.executable, "-X", "warn_default_encoding", "-c", PROGRAM, cwd=tmp_path, env=console, encoding="utf-8"
    )
    assert json.loads(done.stdout)["text"] == TEXT
    assert (tmp_path / "predicted.txt").read_text("utf-8") == "a ア'メガ/フ'ル\n"
    label, predict, init = (line for line in done.stderr.splitlines() if line.startswith("ended:"))
    assert (label, predict) == ("ended: 0", "ended: 0")
    assert "WSL" in init
    assert not (tmp_path / "recipe").exists()
    assert "pysptk is not installed, and is needed by the F0 trackers rapt and swipe" in done.stderr
