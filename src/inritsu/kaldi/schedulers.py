"""Running jobs as one array on Slurm or Grid Engine, with Kaldi's options and configuration files."""

import re
import shlex
import shutil
import signal
import subprocess
import tempfile
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from inritsu.errors import InputError
from inritsu.kaldi.config import find_config
from inritsu.kaldi.jobs import Submission, Task
from inritsu.kaldi.progress import Display
from inritsu.storage.encodings import read_lines
from inritsu.storage.files import write_lines

_LONGEST_WAIT = 15.0  # seconds between questions to the scheduler
_GRACE = 5.0  # seconds for a shared file system to show the status of a task that has left the queue


@dataclass(frozen=True)
class Scheduler:
    config: str
    task_variable: str
    array: Callable[[int, int, Path], list[str]]  # options for so many tasks, so many at once, and their output
    job_id: str  # a pattern that finds it in what submitting printed
    is_alive: Callable[[str], bool]
    cancel: str


def _ask(*command: str) -> subprocess.CompletedProcess[str]:
    try:
        return subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    except FileNotFoundError:
        raise InputError(f"{command[0]} is not installed here; run on the cluster, or use utils/run.py") from None


def _slurm_is_alive(job: str) -> bool:
    """A controller that does not answer has not lost the job."""
    answer = _ask("squeue", "--noheader", "--format=%T", f"--jobs={job}")
    return bool(answer.stdout.strip()) if answer.returncode == 0 else "invalid job id" not in answer.stderr.lower()


def _sge_is_alive(job: str) -> bool:
    """A task in the error state waits for ever and holds up the others, so it ends the job."""
    answer = _ask("qstat")
    states = [fields[4] for fields in map(str.split, answer.stdout.splitlines()) if fields[:1] == [job]]
    return answer.returncode != 0 or (bool(states) and not any("E" in state for state in states))


SLURM = Scheduler(
    config="slurm.conf",
    task_variable="SLURM_ARRAY_TASK_ID",
    array=lambda n, limit, out: [
        f"--array=1-{n}%{limit}",
        "--open-mode=append",
        f"--output={str(out).replace('%', '%%')}",
    ],
    job_id=r"(?m)^(?:Submitted batch job )?(\d+)",
    is_alive=_slurm_is_alive,
    cancel="scancel",
)
SGE = Scheduler(
    config="sge.conf",
    task_variable="SGE_TASK_ID",
    array=lambda n, limit, _: ["-t", f"1-{n}", "-tc", str(limit), "-o", "/dev/null"],  # it expands $ in paths
    job_id=r"(?m)^(?:Your job(?:-array)? )?(\d+)",
    is_alive=_sge_is_alive,
    cancel="qdel",
)


def submit_command(config: Path, options: Mapping[str, str]) -> list[str]:
    """Translate options by a file of `command ...`, `option mem=* --mem $0`, `option gpu=0 ...` and `default gpu=0`."""
    command: list[str] = []
    rules: dict[tuple[str, str], str] = {}
    defaults = {}
    for place, line in read_lines(config):
        kind, _, rest = " ".join(line.partition("#")[0].split()).partition(" ")
        setting = re.fullmatch(r"([\w-]+)=(\S+) ?(.*)", rest)
        if kind == "command" and rest:
            command = shlex.split(rest)
        elif kind == "option" and setting:
            rules[setting[1].replace("-", "_"), setting[2]] = setting[3]
        elif kind == "default" and setting:
            defaults[setting[1].replace("-", "_")] = setting[2]
        elif kind:
            raise InputError(f'{place}: cannot read "{line}"; a line starts with command, option NAME=VALUE or default')
    if not command:
        raise InputError(f"{config} has no line that starts with `command`; add one, such as `command sbatch`")
    for name, value in (defaults | dict(options)).items():
        if (rule := rules.get((name, value), rules.get((name, "*")))) is None:
            raise InputError(f"{config} has no rule for --{name.replace('_', '-')} {value}; add `option {name}=* ...`")
        command += [word.replace("$0", value) for word in shlex.split(rule)]
    return command


def run_on(scheduler: Scheduler, submission: Submission, display: Display) -> list[Task]:
    tasks, options = submission.tasks, dict(submission.options)
    config = Path(options.pop("config", "") or find_config(scheduler.config, Path("conf")))
    limit = submission.count("max_jobs_run", len(tasks))
    options.pop("max_jobs_run", None)
    command = submit_command(config, options)
    (queue := tasks[0].log.parent / "q").mkdir(exist_ok=True)
    folder = queue / Path(tempfile.mkdtemp(dir=queue)).name  # its own, so that no earlier status is taken for ours
    script, output = folder / f"run_{tasks[0].log.name.partition('.')[0]}.sh", folder / "output"
    write_lines(script, _array_script(scheduler, submission, folder))
    command += [*submission.flags, *scheduler.array(len(tasks), limit, output), str(script)]
    job, statuses = "", {}
    try:
        # Ctrl-C must wait until the job has a number to be cancelled by.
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


def _wait(scheduler: Scheduler, job: str, folder: Path, tasks: list[Task], display: Display) -> dict[Task, str]:
    """The exit status of each task that got as far as writing one."""
    statuses: dict[Task, str] = {}
    started = asked = time.monotonic()
    gone = None
    while len(statuses) < len(tasks) and (gone is None or time.monotonic() - gone < _GRACE):
        age = time.monotonic() - started
        time.sleep(min(0.1 + age / 50, 2))
        statuses = {tasks[int(path.stem) - 1]: path.read_text().strip() for path in folder.glob("*.status")}
        display.update([task.log for task in statuses])
        if gone is None and time.monotonic() - asked > min(1 + age / 10, _LONGEST_WAIT):
            asked = time.monotonic()
            gone = None if scheduler.is_alive(job) else asked
    return statuses
