"""The `inritsu` command. Each subcommand imports what it needs, so that the others start quickly."""

import argparse
import shlex
import sys
from importlib.metadata import version
from pathlib import Path

from inritsu.errors import InputError
from inritsu.kaldi import step
from inritsu.storage.packages import require_own_pyopenjtalk


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="inritsu", description="Label what was really said in your recordings.")
    parser.add_argument("--version", action="version", version=f"inritsu {version('inritsu')}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    init = commands.add_parser("init", help="write a recipe for a corpus")
    init.set_defaults(run=_init)
    init.add_argument("dir", type=Path, metavar="DIR", help="a new or empty folder")
    init.add_argument("--audio", type=Path, required=True, metavar="FOLDER", help="each subfolder is a speaker")
    init.add_argument("--text", type=Path, required=True, metavar="FILE", help="a list of ids and transcripts")
    language = init.add_mutually_exclusive_group(required=True)
    language.add_argument("--lang", choices=["ja", "es", "phones"])
    language.add_argument("--lexicon", type=Path, metavar="FILE", help="pronunciations, for any other language")
    init.add_argument("--labels", type=Path, metavar="FILE", help="trusted accent labels for some utterances")
    init.add_argument("--segmented", type=Path, metavar="FOLDER", help="trusted phone times for some utterances")
    init.add_argument("--test-ids", type=Path, metavar="FILE", help="the utterances that stages 7-9 evaluate on")
    init.add_argument("--aligner", type=Path, metavar="DIR", help="another recipe's exp/aligner, to start from")
    init.add_argument("--raw-rate", type=int, default=0, metavar="HZ", help="sampling rate of .raw files")

    predict = commands.add_parser("predict", help="accents from text alone")
    predict.set_defaults(run=_predict)
    predict.add_argument("text", type=Path, metavar="TEXT_FILE", help="an id and a sentence on each line")
    predict.add_argument("out", type=Path, metavar="OUT_FILE", help="a line for each; a folder with --format full")
    predict.add_argument(
        "--format",
        choices=["prosody", "voicevox", "sbv2", "full"],
        default="prosody",
        help="for ESPnet (the default), VOICEVOX, Style-Bert-VITS2, or HTS and nnmnkwii",
    )
    predict.add_argument(
        "--recipe", type=Path, metavar="DIR", help="use its word list, and what it learned from labels"
    )
    predict.add_argument("--pauses", action="store_true", help="also use the model of pauses from its stage 7")

    say = commands.add_parser("say", help="speak with the voice that a recipe trained")
    say.set_defaults(run=_say)
    say.add_argument("dir", type=Path, metavar="DIR", help="a recipe that has run stage 8")
    say.add_argument("text", metavar="TEXT")
    say.add_argument("out", type=Path, metavar="OUT.wav")

    relink = commands.add_parser("relink", help="point a recipe at this installation, after either has moved")
    relink.set_defaults(run=_relink)
    relink.add_argument("dir", type=Path, metavar="DIR")
    return parser


def _init(args: argparse.Namespace) -> None:
    from inritsu.commands.create import PATH_OPTIONS, create_recipe
    from inritsu.commands.preview import preview

    paths = {name: vars(args)[name] for name in PATH_OPTIONS}
    for name, path in paths.items():
        if path and not path.exists():
            raise InputError(f"--{name.replace('_', '-')} {path} does not exist; check the path")
    if args.labels and args.lang != "ja":
        raise InputError("--labels holds Japanese accents, so it needs --lang ja; for phone times there is --segmented")
    if args.lang == "ja":
        require_own_pyopenjtalk()
    corpus = preview(args.audio, args.text)
    create_recipe(args.dir, paths | {"lang": args.lang or "lexicon", "raw_rate": str(args.raw_rate)})
    print(f"Wrote a recipe for {corpus}\nTo label them, run")
    print(f"  {shlex.quote(str(args.dir.absolute() / 'run.sh'))}")


def _predict(args: argparse.Namespace) -> None:
    require_own_pyopenjtalk()
    from inritsu.commands.predict import predict_file

    if args.out.exists() and args.out.samefile(args.text):
        raise InputError(f"{args.out} is the input; choose another name for the output")
    if args.pauses and not args.recipe:
        raise InputError("--pauses needs --recipe DIR, a recipe that has run stage 7")
    if failed := predict_file(args.text, args.out, args.recipe, args.pauses, args.format):
        sys.exit(f"error: {failed} of the lines could not be read aloud; the rest are in {args.out}")


def _say(args: argparse.Namespace) -> None:
    require_own_pyopenjtalk()
    from inritsu.bookkeeping.stamps import warn_if_outdated
    from inritsu.commands.say import say

    say(args.dir, args.text, args.out)
    warn_if_outdated(args.dir, 8)


def _relink(args: argparse.Namespace) -> None:
    from inritsu.commands.relink import relink

    for note in relink(args.dir):
        print(note)
    print(f"{args.dir} now uses the inritsu in {Path(sys.executable).parent}")


def main() -> None:
    args = _parser().parse_args()
    step.run(lambda: args.run(args))
