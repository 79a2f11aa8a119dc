"""The `inritsu` command. Each subcommand imports what it needs, so that the others start quickly."""

import argparse
import io
import json
import os
import shlex
import sys
from importlib.metadata import version
from pathlib import Path

from inritsu import api
from inritsu.errors import InputError
from inritsu.exports.toolkits import TOOLKITS
from inritsu.kaldi import step
from inritsu.languages import DEFAULT, Language, get_language
from inritsu.workspace.settings import PATHS

_LABEL_FORMATS = ("prosody", "katakana", "voicevox", "pinyin", "json", "textgrid", "full")
_LANGUAGES = "ja, en, es, zh, or any other language code of eSpeak NG"
_LEXICON = "pronunciations that add to or overrule the language's"
_ENCODER = "the pretrained encoder's name on Hugging Face, or a folder that holds it"
_ASR = "a Whisper model's name on Hugging Face, or its folder"


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="inritsu", description="Label what was really said in your recordings.")
    parser.add_argument("--version", action="version", version=f"inritsu {version('inritsu')}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    label = commands.add_parser("label", help="label one recording, and print the result")
    label.set_defaults(run=_label)
    label.add_argument("recording", type=Path, metavar="RECORDING")
    label.add_argument(
        "text", nargs="?", metavar="TEXT", help="what was said, or a file that holds it; or have it recognised"
    )
    label.add_argument("--format", choices=_LABEL_FORMATS, default="prosody", help="prosody by default")
    label.add_argument("--lang", metavar="LANG", help=f"{_LANGUAGES}; by default the recipe's, or ja")
    label.add_argument("--lexicon", type=Path, metavar="FILE", help=_LEXICON)
    label.add_argument("--encoder", metavar="MODEL", help=f"{_ENCODER}, or none")
    label.add_argument("--asr", metavar="MODEL", help=f"{_ASR}; with TEXT, to suggest its wording if that is suspect")
    label.add_argument("--recipe", type=Path, metavar="DIR", help="use its settings, and what it has learned")
    label.add_argument("--speaker", metavar="NAME", help="which of the recipe's speakers it is")

    init = commands.add_parser("init", help="write a recipe for a corpus")
    init.set_defaults(run=_init)
    init.add_argument("dir", type=Path, metavar="DIR", help="a new or empty folder")
    init.add_argument("--audio", type=Path, required=True, metavar="FILE_OR_FOLDER", help="each subfolder is a speaker")
    init.add_argument(
        "--text", type=Path, metavar="FILE_OR_FOLDER", help="transcripts or a script; or have them recognised"
    )
    init.add_argument("--asr", metavar="MODEL", help=f"{_ASR}; with --text, also for what that does not cover")
    init.add_argument("--split", action="store_true", help="cut long recordings into sentences")
    init.add_argument("--lang", metavar="LANG", help=f"{_LANGUAGES}; or phones")
    init.add_argument("--lexicon", type=Path, metavar="FILE", help=f"{_LEXICON}; alone, those of any other language")
    init.add_argument("--labels", type=Path, metavar="FILE", help="trusted accents or pinyin for some utterances")
    init.add_argument("--segmented", type=Path, metavar="FOLDER", help="trusted phone times for some utterances")
    init.add_argument("--test-ids", type=Path, metavar="FILE", help="the utterances that stages 7-9 evaluate on")
    init.add_argument("--aligner", type=Path, metavar="DIR", help="another recipe's exp/aligner, to start from")
    init.add_argument("--raw-rate", type=int, default=0, metavar="HZ", help="sampling rate of .raw files")

    review = commands.add_parser("review", help="check and correct a recipe's labels in the browser")
    review.set_defaults(run=_review)
    review.add_argument("dir", type=Path, metavar="DIR", help="a recipe that has run")
    review.add_argument("--port", type=int, default=0, metavar="N", help="by default 0, which takes a free one")
    review.add_argument("--no-browser", action="store_true", help="only print the address")

    export = commands.add_parser("export", help="write a folder that a toolkit trains on")
    export.set_defaults(run=_export)
    export.add_argument("dir", type=Path, metavar="DIR", help="a recipe that has run")
    export.add_argument("dest", type=Path, metavar="DEST", help="a new or empty folder, or an earlier export")
    export.add_argument("--for", dest="toolkit", required=True, metavar="TOOLKIT", help=", ".join(TOOLKITS))
    export.add_argument("--speaker", action="append", default=[], metavar="NAME", help="only this one; may be repeated")
    export.add_argument("--min", action="append", default=[], metavar="MEASURE=X", help="such as fit=0.9")
    export.add_argument("--max", action="append", default=[], metavar="MEASURE=X", help="such as duration=10")
    export.add_argument("--all", action="store_true", help="also suspect, damaged, duplicate, short and long clips")
    export.add_argument("--minutes", type=float, metavar="M", help="the best clips that cover the most sounds")
    export.add_argument("--validation", type=int, metavar="N", help="clips to hold out; by default about 5%%")
    export.add_argument("--loudness", default="-23", metavar="LUFS|none", help="-23 by default")
    export.add_argument("--rate", type=int, metavar="HZ", help="by default the toolkit's")

    predict = commands.add_parser("predict", help="phones and accents from text alone")
    predict.set_defaults(run=_predict)
    predict.add_argument("text", type=Path, metavar="TEXT_FILE", help="an id and a sentence on each line")
    predict.add_argument("out", type=Path, metavar="OUT_FILE", help="a line for each; a folder with --format full")
    predict.add_argument(
        "--format",
        choices=["prosody", "piper", "gpt-sovits", "sbv2", "voicevox", "full", "pinyin"],
        default="prosody",
        help="for ESPnet (the default), Piper, GPT-SoVITS, Style-Bert-VITS2, VOICEVOX, HTS, or as in pinyin.txt",
    )
    predict.add_argument("--lang", metavar="LANG", help=f"{_LANGUAGES}; by default the recipe's, or ja")
    predict.add_argument(
        "--recipe", type=Path, metavar="DIR", help="use its word list, and the accents that it learned"
    )
    predict.add_argument("--speaker", default="", metavar="NAME", help="use the accents of this one of its speakers")
    predict.add_argument("--pauses", action="store_true", help="also use the model of pauses from its stage 7")

    say = commands.add_parser("say", help="speak with the voice that a recipe trained")
    say.set_defaults(run=_say)
    say.add_argument("dir", type=Path, metavar="DIR", help="a recipe that has run stage 8")
    say.add_argument("text", metavar="TEXT")
    say.add_argument("out", type=Path, metavar="OUT.wav")

    fetch = commands.add_parser("fetch", help="download and prepare the pretrained encoder, to work with no network")
    fetch.set_defaults(run=_fetch)
    fetch.add_argument("--encoder", metavar="MODEL", help=_ENCODER)
    fetch.add_argument("--asr", nargs="?", const="", metavar="MODEL", help=f"the recogniser too: {_ASR}")
    fetch.add_argument("--afresh", action="store_true", help="download it again, in place of a damaged copy")

    relink = commands.add_parser("relink", help="point a recipe at this installation, after either has moved")
    relink.set_defaults(run=_relink)
    relink.add_argument("dir", type=Path, metavar="DIR")
    return parser


def _label(args: argparse.Namespace) -> None:
    from inritsu.formats.corpus import SIDECARS
    from inritsu.formats.transcripts import read_sidecar

    text = read_sidecar(Path(args.text), "").text if (args.text or "").lower().endswith(SIDECARS) else args.text
    options = {name: vars(args)[name] for name in ("lang", "lexicon", "recipe", "speaker", "encoder", "asr")}
    labels = api.label(args.recording, text, **options)
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8")  # like the files in out/, whatever the locale
    print(json.dumps(labels.to_dict(), ensure_ascii=False) if args.format == "json" else getattr(labels, args.format))
    if text is None:
        print(f"recognised: {labels.text}", file=sys.stderr)
    for warning in labels.warnings:
        print(f"warning: {warning}", file=sys.stderr)
    if labels.dropped:
        print(f"note: taken as not said: {labels.dropped}", file=sys.stderr)


def _init(args: argparse.Namespace) -> None:
    from inritsu.commands.create import create_recipe, require_unix
    from inritsu.commands.preview import preview, preview_split, preview_unscripted

    require_unix()
    paths = {name: vars(args)[name] for name in PATHS}
    for name, path in paths.items():
        if path and not path.exists():
            raise InputError(f"--{name.replace('_', '-')} {path} does not exist; check the path")
    if not (args.lang or args.lexicon):
        raise InputError(f"no language is named; give --lang with {_LANGUAGES}, or --lexicon")
    language = get_language(args.lang or "lexicon")
    if args.labels and not language.labeller:
        raise InputError(
            "--labels holds accents or pinyin, so it needs --lang ja or zh; for phone times there is --segmented"
        )
    if args.split and not language.has_model:
        raise InputError("--split needs a language that the shipped model knows; or list cuts in a Kaldi `segments`")
    language.require_installed()
    if args.lang and args.lexicon:
        language.require_lexicon(args.lexicon)
        language.front_end(None, args.lexicon)  # which checks its phones
    asr = _recogniser(language, args.asr) if args.asr not in (None, "none") or not args.text else args.asr
    if args.text:
        corpus = (preview_split if args.split else preview)(args.audio, args.text)
    else:
        corpus = preview_unscripted(args.audio, args.split)
    settings = {"lang": language.code, "raw_rate": str(args.raw_rate), "split": str(args.split).lower(), "asr": asr}
    create_recipe(args.dir, paths | settings, ["--method=network"] if _asks_for_network(language, args) else [])
    print(f"Wrote a recipe for {corpus}\nTo label them, run")
    print(f"  {shlex.quote(str(args.dir.absolute() / 'run.sh'))}")


def _review(args: argparse.Namespace) -> None:
    from inritsu.commands.review import review

    review(args.dir, args.port, browser=not args.no_browser)


def _export(args: argparse.Namespace) -> None:
    from inritsu.commands.create import require_unix

    require_unix()
    from inritsu.commands.export import export, parse_bounds, parse_loudness
    from inritsu.exports.dataset import Options

    bounds, loudness = parse_bounds(args.min, args.max), parse_loudness(args.loudness)
    options = Options(args.speaker, bounds, args.all, args.minutes, args.validation, loudness, args.rate)
    export(args.dir, args.dest, args.toolkit, options)


def _recogniser(language: Language, named: str | None) -> str | None:
    """Check that the recogniser can be used, and return it as run.sh is to name it."""
    from inritsu.asr import store
    from inritsu.corpus.recognition.requirements import require_recognisable

    require_recognisable(language, store.chosen(named))
    if not (named and store.is_local(named)):
        return named
    if not (folder := Path(named).expanduser()).is_dir():
        raise InputError(f"--asr {named} is not a folder; check the path")
    return str(folder.absolute())


def _asks_for_network(language: Language, args: argparse.Namespace) -> bool:
    return language.prefers_rendel and not (args.segmented or args.aligner)


def _predict(args: argparse.Namespace) -> None:
    if not args.recipe:
        get_language(args.lang or DEFAULT).require_installed()
    from inritsu.commands.predict import predict_file

    if args.out.exists() and args.out.samefile(args.text):
        raise InputError(f"{args.out} is the input; choose another name for the output")
    if args.pauses and not args.recipe:
        raise InputError("--pauses needs --recipe DIR, a recipe that has run stage 7")
    if failed := predict_file(args.text, args.out, args.recipe, args.pauses, args.format, args.speaker, args.lang):
        sys.exit(f"error: {failed} of the lines could not be read aloud; the rest are in {args.out}")


def _say(args: argparse.Namespace) -> None:
    get_language(DEFAULT).require_installed()
    from inritsu.commands.say import say
    from inritsu.stages.stamps import warn_if_outdated

    say(args.dir, args.text, args.out)
    warn_if_outdated(args.dir, 8)


def _fetch(args: argparse.Namespace) -> None:
    from inritsu.align.config import AlignConfig
    from inritsu.align.neural.shipped import fetch_encoder
    from inritsu.asr import store
    from inritsu.kaldi.config import load_config
    from inritsu.storage.files import cache_folder

    source = args.encoder or load_config(AlignConfig, "align.conf").encoder
    fetch_encoder(source, args.afresh)
    if args.asr is not None:
        store.fetch(recogniser := store.chosen(args.asr), args.afresh)
        print(f"{recogniser} is ready.")
    print(
        f"{source} is ready, in {cache_folder()}. For another machine, copy that folder and name it in INRITSU_CACHE."
    )


def _relink(args: argparse.Namespace) -> None:
    from inritsu.commands.create import require_unix
    from inritsu.commands.relink import relink

    require_unix()
    for note in relink(args.dir):
        print(note)
    print(f"{args.dir} now uses the inritsu in {Path(sys.executable).parent}")


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # more would only spin, from the moment that numpy is imported
    args, rest = _parser().parse_known_args()
    if args.run is _label and args.text is None and len(rest) == 1 and not rest[0].startswith("-"):
        args.text = rest[0]  # argparse gives up on an optional TEXT at the first option that comes before it
    elif rest:
        _parser().parse_args()
    step.run(lambda: args.run(args))
