"""`inritsu export`: from a recipe's labels to a folder that a toolkit trains on."""

import io
import math
import shlex
import signal
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import chdir, contextmanager, redirect_stdout, suppress
from pathlib import Path

from inritsu.errors import InputError
from inritsu.exports import destination
from inritsu.exports.candidates import Candidate
from inritsu.exports.dataset import Exporter, Options
from inritsu.exports.selection import Bound
from inritsu.exports.toolkits import toolkit_named
from inritsu.exports.toolkits.toolkit import TRAIN, VALIDATION, Dataset, Toolkit
from inritsu.exports.validation import HeldOut
from inritsu.formats.toolkits import ExportConfig
from inritsu.kaldi.jobs import cores
from inritsu.signal.audio import sampling_rate
from inritsu.stages import runs, tracking
from inritsu.stages.jobs import Jobs
from inritsu.stages.stamps import Stamps
from inritsu.storage.files import counted
from inritsu.workspace.models import Models
from inritsu.workspace.paths import Workspace
from inritsu.workspace.records import Records
from inritsu.workspace.tiers import REFINED, STORED

_MOST_JOBS = 8
_RATES_SAMPLED = 50


def parse_bounds(least: Sequence[str], most: Sequence[str]) -> list[Bound]:
    """Read the values of --min and --max.

    >>> parse_bounds(["snr=20"], ["duration=9.5"])
    [Bound(measure='snr', least=20.0, most=inf), Bound(measure='duration', least=-inf, most=9.5)]
    """
    bounds = []
    for option, side, words in (("--min", "least", least), ("--max", "most", most)):
        for word in words:
            measure, _, value = word.partition("=")
            if not math.isfinite(number := _number(value)):
                raise InputError(f'{option} is "{word}", but must be a measure, = and a number, as in duration=5')
            bounds.append(Bound(measure.strip(), **{side: number}))
    return bounds


def parse_loudness(word: str) -> float | None:
    if word.lower() == "none":
        return None
    if not -60 <= (loudness := _number(word)) < 0:
        raise InputError(f'--loudness is "{word}", but must be in LUFS, from -60 to below 0, or none')
    return loudness


def _number(word: str) -> float:
    try:
        return float(word)
    except ValueError:
        return math.nan


def export(recipe: Path, folder: Path, toolkit_name: str, options: Options) -> None:
    """Bring the recipe up to date with its edits, write the export, and say what it holds and what to do next."""
    kind, folder = toolkit_named(toolkit_name), folder.resolve()
    _check(options, kind)
    Workspace(recipe).require_script()
    is_inside = Path.cwd().is_relative_to(folder)
    with chdir(recipe), _locked(workspace := Workspace.open(Path())):  # paths in its tables may start there
        models = Models(workspace)
        _require_labels(workspace, models)
        toolkit = kind(models.language, models.config(ExportConfig, "export.conf"))
        _require_place(workspace, folder, toolkit)
        _update(workspace)

        exporter = Exporter(Records(workspace), toolkit, options)
        if advice := exporter.select():
            print(advice, flush=True)
        held_out = HeldOut(workspace.held_out, options.of_validation)
        exporter.divide(held_out.earlier)
        recorded_at = _usual_rate(exporter.selection.chosen)
        with _stopping_cleanly(), destination.drafting(folder) as draft:
            dataset = exporter.write(draft, folder, options.rate or toolkit.rate or recorded_at)
            held_out.remember(exporter.held_out)

    print(*_notes(exporter, dataset, options, recorded_at), *_summary(exporter, dataset, toolkit), sep="\n")
    if is_inside:
        print(f"The folder is a new one, so enter it again: cd {shlex.quote(str(folder))}")
    print(*toolkit.next_steps(dataset, shlex.quote(str(folder))), sep="\n")


def _check(options: Options, toolkit: type[Toolkit]) -> None:
    if options.minutes is not None and not options.minutes > 0:
        raise InputError(f"--minutes is {options.minutes:g}, but must be above 0")
    if options.validation is not None and options.validation < 0:
        raise InputError(f"--validation is {options.validation}, but must be a number of clips, from 0")
    if options.rate is not None and not 8000 <= options.rate <= 192_000:
        raise InputError(f"--rate is {options.rate}, but must be in Hz, from 8000 to 192000")
    if toolkit.has_fixed_rate and options.rate not in (None, toolkit.rate):
        raise InputError(f"{toolkit.title} trains only at {toolkit.rate} Hz; leave out --rate")


@contextmanager
def _locked(workspace: Workspace) -> Iterator[None]:
    """Keep a run or an update from changing the recipe."""
    workspace.lock.parent.mkdir(exist_ok=True)
    with workspace.lock.open("a") as lock:
        tracking.lock(lock.fileno())
        yield


@contextmanager
def _stopping_cleanly() -> Iterator[None]:
    """Let `kill` end the export as Ctrl-C does, so that its draft is removed."""
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)


def _script(workspace: Workspace) -> str:
    return shlex.quote(str(workspace.script.absolute()))


def _require_labels(workspace: Workspace, models: Models) -> None:
    needed = [REFINED, *(STORED[name] for name in models.language.label_tiers)]
    if Stamps(workspace).unfinished() or not all(tier.path(workspace).exists() for tier in needed):
        linking = "" if (workspace.root / "steps").is_dir() else f"inritsu relink {shlex.quote(str(Path.cwd()))} && "
        raise InputError(f"{Path.cwd()} has not finished labelling; first run: {linking}{_script(workspace)}")


def _require_place(workspace: Workspace, folder: Path, toolkit: Toolkit) -> None:
    if (audio := workspace.setting_path("audio")) and folder.is_relative_to(recordings := audio.resolve()):
        is_passed_over = recordings in Path.cwd().parents and Path.cwd() in folder.parents  # with all of the recipe
        if not is_passed_over:
            raise InputError(f"{folder} is among the recordings, so the next run would import it; name another folder")
    if toolkit.has_absolute_paths and ("|" in str(folder) or not str(folder).isprintable()):
        raise InputError(f"the lists of {toolkit.title} cannot hold the path {str(folder)!a}; name a plainer one")
    destination.require_replaceable(folder)


def _update(workspace: Workspace) -> None:
    """Apply the edits that were saved since the last run. Only a run imports new recordings and transcripts."""
    if stale := Stamps(workspace).first_stale(1):
        print(f"note: {stale[1]}; for the export to reflect that, first run {_script(workspace)}", file=sys.stderr)
    with redirect_stdout(io.StringIO()) as printed:  # its account of the corpus would be mistaken for the export's
        runs.update(workspace, Jobs(min(cores(), _MOST_JOBS)))
    sys.stderr.writelines(line for line in printed.getvalue().splitlines(keepends=True) if line.startswith("note: "))


def _usual_rate(clips: Sequence[Candidate]) -> int:
    """Return the commonest sampling rate among a sample of the recordings."""
    rates = Counter[int]()
    for one in clips[:: math.ceil(len(clips) / _RATES_SAMPLED)]:
        with suppress(InputError):  # the clip will be left out, with the reason
            rates[sampling_rate(one.record.audio)] += 1
    if not rates:
        raise InputError(f"the recordings cannot be read, such as {clips[0].record.audio.location}; put them back")
    return max(rates, key=lambda rate: (rates[rate], rate))


def _notes(exporter: Exporter, dataset: Dataset, options: Options, recorded_at: int) -> Iterator[str]:
    if recorded_at < dataset.rate:
        yield f"note: the recordings are at {recorded_at} Hz, so the voice will have nothing over {recorded_at // 2} Hz"
    if exporter.limited:
        short = f", and {exporter.quieter:,} still fell short of the loudness" if exporter.quieter else ""
        limited = f"the highest peaks of {counted(exporter.limited, 'clip')} were turned down so as not to clip{short}"
        yield f"note: {limited}; a lower --loudness avoids that"
    if options.validation not in (None, held := len(dataset.sets[VALIDATION])):
        rule = "it takes whole sentences, some of every speaker, and at most a third of --minutes"
        yield f"note: the validation set has {counted(held, 'clip')}, not {options.validation}, since {rule}"


def _summary(exporter: Exporter, dataset: Dataset, toolkit: Toolkit) -> Iterator[str]:
    minutes = sum(clip.seconds for clip in dataset.clips) / 60
    yield f"Exported {minutes:.1f} minutes of {counted(len(dataset.speakers), 'speaker')} to {dataset.folder}"
    training, held = (len(dataset.sets[name]) for name in (TRAIN, VALIDATION))
    yield f"  {counted(training, 'clip')} for training and {held:,} for validation, at {dataset.rate} Hz"
    causes = Counter(reason.cause for reason in exporter.selection.left_out.values())
    if causes:
        yield f"Left out {counted(causes.total(), 'utterance')}; selection.tsv has the reason for each:"
        yield from (f"  {cause}: {count:,}" for cause, count in causes.most_common())
    else:
        yield "No utterance was left out."
    if toolkit.has_absolute_paths:
        yield "The lists have absolute paths. After moving the folder, run mend_paths.py in it with Python."
