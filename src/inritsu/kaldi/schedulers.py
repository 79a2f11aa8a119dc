"""Running jobs as one array on Slurm or Grid Engine, with Kaldi's options and configuration files."""

import math
import re
import shlex
import shutil
import signal
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from inritsu.errors import InputError
from inritsu.kaldi.config import find_config
from inritsu.kaldi.jobs import ShellTask, Submission
from inritsu.kaldi.progress import Display
from inritsu.storage.encodings import read_lines
from inritsu.storage.files import write_lines

State = Literal["alive", "failed", "gone"]  # a job that is gone from the queue may have succeeded
_LONGEST_WAIT = 15.0  # seconds between queries to the scheduler
_PATIENCE = {"alive": math.inf, "failed": 5.0, "gone": 75.0}  # seconds for a shared file system to show the statuses
_SLURM_FAILURES = {"BOOT_FAIL", "CANCELLED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT"}
_FORMER_SGE_RULES = {"command qsub -v PATH -S /bin/bash -j y", "option num_threads=*"}  # in recipes of release 0.1.0


@dataclass(frozen=True)
class Scheduler:
    config: Callable[[Path], Path]  # finds the scheduler's configuration file, given the recipe's conf/
    task_variable: str
    # Gives the options for a number of tasks, a limit on running ones, and an output file.
    array: Callable[[int, int, Path], list[str]]
    job_id: str  # a pattern that finds the job's id in the submit command's output
    state: Callable[[str], State]
    cancel: str


def _ask(*command: str) -> subprocess.CompletedProcess[str]:
    try:
        return subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    except FileNotFoundError:
        raise InputError(f"{command[0]} is not installed here; run on the cluster, or use utils/run.py") from None


def _slurm_state(job: str) -> State:
    """Return the state of a Slurm job. If the controller does not answer, the job counts as alive."""
    answer = _ask("squeue", "--noheader", "--states=all", "--format=%T", f"--jobs={job}")
    if answer.returncode:
        return "gone" if "invalid job id" in answer.stderr.lower() else "alive"
    states = set(answer.stdout.split()) - {"COMPLETED"}
    return "alive" if states - _SLURM_FAILURES else "failed" if states else "gone"


def _sge_state(job: str) -> State:
    """Return the state of a Grid Engine job. A task in the error state blocks the rest for ever, so the job fails."""
    answer = _ask("qstat")
    states = [fields[4] for fields in map(str.split, answer.stdout.splitlines()) if fields[:1] == [job]]
    return "failed" if any("E" in state for state in states) else "alive" if states or answer.returncode else "gone"


def _sge_config(folder: Path) -> Path:
    """Return the recipe's sge.conf, or Kaldi's queue.conf if the recipe has one and has not edited sge.conf."""
    own, default = find_config("sge.conf", folder), find_config("sge.conf")
    edited = {rule for _, rule in _rules(own)} - {rule for _, rule in _rules(default)} - _FORMER_SGE_RULES
    return folder / "queue.conf" if (folder / "queue.conf").exists() and not edited else own


SLURM = Scheduler(
    config=lambda folder: find_config("slurm.conf", folder),
    task_variable="SLURM_ARRAY_TASK_ID",
    array=lambda n, limit, out: [
        f"--array=1-{n}%{limit}",
        "--open-mode=append",
        f"--output={str(out).replace('%', '%%')}",
    ],
    job_id=r"(?m)^(?:Submitted batch job )?(\d+)",
    state=_slurm_state,
    cancel="scancel",
)
SGE = Scheduler(
    config=_sge_config,
    task_variable="SGE_TASK_ID",
    array=lambda n, limit, _: ["-t", f"1-{n}", "-tc", str(limit), "-o", "/dev/null"],  # qsub expands $ in paths
    job_id=r"(?m)^(?:Your job(?:-array)? )?(\d+)",
    state=_sge_state,
    cancel="qdel",
)


def _rules(config: Path) -> Iterator[tuple[str, str]]:
    """Yield the place and the text of each line that is not a comment."""
    for place, line in read_lines(config):
        if rule := " ".join(line.partition("#")[0].split()):
            yield place, rule


def submit_command(config: Path, options: Mapping[str, str]) -> list[str]:
    """Return the command that submits a job with these options.

    `config` has Kaldi's lines, such as `command ...`, `option mem=* --mem $0`, `option gpu=0 ...` and `default gpu=0`.
    """
    command: list[str] = []
    rules: dict[tuple[str, str], str] = {}
    defaults = {}
    for place, line in _rules(config):
        kind, _, rest = line.partition(" ")
        setting = re.fullmatch(r"([\w-]+)=(\S+) ?(.*)", rest)
        if kind == "command" and rest:
            command = shlex.split(rest)
        elif kind == "option" and setting:
            rules[setting[1].replace("-", "_"), setting[2]] = setting[3]
        elif kind == "default" and setting:
            defaults[setting[1].replace("-", "_")] = setting[2]
        else:
            raise InputError(f'{place}: cannot read "{line}"; a line starts with command, option NAME=VALUE or default')
    if not command:
        raise InputError(f"{config} has no line that starts with `command`; add one, such as `command sbatch`")
    for name, value in (defaults | dict(options)).items():
        if (rule := rules.get((name, value), rules.get((name, "*")))) is None:
            raise InputError(f"{config} has no rule for --{name.replace('_', '-')} {value}; add `option {name}=* ...`")
        command += [word.replace("$0", value) for word in shlex.split(rule)]
    return command


def run_on(scheduler: Scheduler, submission: Submission, display: Display) -> list[ShellTask]:
    tasks, options = submission.tasks, dict(submission.options)
    config = Path(options.pop("config", "") or scheduler.config(Path("conf")))
    limit = submission.count("max_jobs_run", len(tasks))
    options.pop("max_jobs_run", None)
    # Kaldi's queue.pl needs -cwd. Our tasks change folder by themselves, and Grid Engine mangles a $ in the folder's
    # path.
    command = [word for word in submit_command(config, options) if word != "-cwd"]
    (queue := tasks[0].log.parent / "q").mkdir(exist_ok=True)
    folder = queue / Path(tempfile.mkdtemp(dir=queue)).name  # a new folder, so that no old status is read
    script, output = folder / f"run_{tasks[0].log.name.partition('.')[0]}.sh", folder / "output"
    write_lines(script, _array_script(scheduler, submission, folder))
    command += [*submission.flags, *scheduler.array(len(tasks), limit, output), str(script)]
    job, statuses = "", {}
    try:
        # Ctrl-C must wait until the job has an id, or the job could not be cancelled.
        held = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM, signal.SIGHUP})
        try:
            answer = _ask(*command)
            job = found[1] if (found := re.search(scheduler.job_id, answer.stdout)) else ""
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, held)
        if answer.returncode or not job:
            raise InputError(f"{command[0]} refused the job ({' '.join(answer.stderr.split())}); check {config}")
        statuses = _wait(scheduler, job, folder, tasks, display)
    finally:
        if job and len(statuses) < len(tasks):
            _ask(scheduler.cancel, job)
    said = output.read_text(encoding="utf-8", errors="replace") if output.exists() else ""
    for task in (task for task in tasks if task not in statuses):
        with task.log.open("a", encoding="utf-8") as log:
            log.write(
                f"{said}error: a task of job {job} was cancelled, was killed or could not start; check its limits\n"
            )
    shutil.rmtree(folder, ignore_errors=True)
    return [task for task in tasks if statuses.get(task) != "0"]


def _array_script(scheduler: Scheduler, submission: Submission, folder: Path) -> list[str]:
    threads, status = submission.count("num_threads", 1), f"{shlex.quote(str(folder))}/${scheduler.task_variable}"
    return [
        "#!/bin/bash",
        f"cd {shlex.quote(str(Path.cwd()))} || exit 1",
        f"exec >> {shlex.quote(str(folder / 'output'))} 2>&1",
        "[[ ! -f path.sh ]] || . ./path.sh",
        f"case ${scheduler.task_variable} in",
        *(f"{number})\n{task.script(threads)};;" for number, task in enumerate(submission.tasks, 1)),
        "esac",
        f'echo "$status" > {status}.tmp && mv {status}.tmp {status}.status',
        "exit $((status != 0))",  # Grid Engine gives 99 and 100 meanings of its own
    ]


def _wait(
    scheduler: Scheduler, job: str, folder: Path, tasks: list[ShellTask], display: Display
) -> dict[ShellTask, str]:
    """Wait for the job, and return the exit status of each task that ended by itself.

    A status comes from the task's status file, or from its log if that file never appears.
    """
    statuses: dict[ShellTask, str] = {}
    started = asked = time.monotonic()
    deadline = math.inf
    while len(statuses) < len(tasks) and time.monotonic() < deadline:
        age = time.monotonic() - started
        time.sleep(min(0.1 + age / 50, 2))
        if deadline < math.inf:
            tempfile.TemporaryFile(dir=folder).close()  # a write makes NFS read the folder afresh
        written = {tasks[int(path.stem) - 1]: path.read_text().strip() for path in folder.glob("*.status")}
        statuses = {task: status for task, status in written.items() if status}  # a file may appear while still empty
        display.update([task.log for task in statuses])
        if deadline == math.inf and time.monotonic() - asked > min(1 + age / 10, _LONGEST_WAIT):
            asked = time.monotonic()
            deadline = asked + _PATIENCE[scheduler.state(job)]
    return statuses | {task: status for task in tasks if task not in statuses and (status := task.logged_status())}
