"""What every step program shares: clean errors, its share of the utterances, and a record of those it left out."""

import argparse
import errno
import io
import os
import signal
import sys
import traceback
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple, NoReturn, TypeVar

from inritsu import interrupts
from inritsu.errors import InputError
from inritsu.kaldi.progress import reported
from inritsu.kaldi.tables import write_table
from inritsu.storage.files import printable

T = TypeVar("T")


def run(main: Callable[[], None]) -> NoReturn:
    """Run a program. An error that the user can put right ends it with one line and no traceback."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a terminal that lacks Japanese is no reason to stop
    try:
        interrupts.end_guard()
        main()
    except InputError as error:
        sys.exit(f"error: {error}")
    except MemoryError:
        sys.exit("error: out of memory; run fewer jobs at once with --nj, or on a cluster raise --mem in cmd.sh")
    except BrokenPipeError:  # as after `| head`
        os._exit(141)
    except OSError as error:
        is_full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        remedy = "; free some space, and run again" if is_full else ""
        sys.exit(f"error: {error.filename}: {error.strerror}{remedy}" if error.filename else f"error: {error}{remedy}")
    except KeyboardInterrupt:
        sys.exit(interrupts.announce())
    sys.exit(0)


class Job(NamedTuple):
    """One of several parallel jobs, written `2/4` on the command line."""

    number: int
    total: int

    @staticmethod
    def parse(text: str) -> "Job":
        job = Job(*map(int, text.split("/")))
        if not 1 <= job.number <= job.total:
            raise ValueError(text)
        return job

    def share(self, keys: Iterable[str]) -> list[str]:
        """Return this job's run of the sorted keys, so that the jobs' tables are in order when joined."""
        ordered = sorted(keys)
        return ordered[(self.number - 1) * len(ordered) // self.total : self.number * len(ordered) // self.total]

    def output(self, path: Path) -> Path:
        """Return where this job writes its part of `path`, for `merge_jobs` in utils/common.sh to join."""
        return path.parent / "jobs" / f"{path.stem}.{self.number}{path.suffix}"


def arguments(doc: str | None, *paths: str, parallel: bool = False, conf: bool = True) -> argparse.ArgumentParser:
    """Return a parser for the named paths and the options that steps have in common."""
    parser = argparse.ArgumentParser(description=doc, formatter_class=argparse.RawDescriptionHelpFormatter)
    if conf:
        parser.add_argument("--conf", type=Path, default=Path("conf"), help="folder of settings over the defaults")
    if parallel:
        parser.add_argument("--job", type=Job.parse, default=Job(1, 1), metavar="I/N", help="do share I of N")
    for name in paths:
        parser.add_argument(name, type=Path)
    return parser


def each(
    keys: Iterable[str], work: Callable[[str], T], failed: Path | None = None, isolate: bool = False
) -> Iterator[tuple[str, T]]:
    """Do `work` for each utterance. Those that fail are skipped, and listed with their reasons in the table `failed`.

    With `isolate` the work runs in a child process, so that a crash in native code costs one utterance; Windows,
    which cannot fork, goes without that. Only a pass with such a table reports progress: the others gather examples,
    and say nothing of how far the job is.
    """
    reasons, keys = {}, list(keys)
    outcomes = _in_child(keys, work) if isolate and hasattr(os, "fork") else (_attempt(work, key) for key in keys)
    for key, outcome in zip(reported(keys) if failed else keys, outcomes, strict=True):
        if isinstance(outcome, InputError):
            reasons[key] = printable(str(outcome))
            print(f"left out {key}: {reasons[key]}", file=sys.stderr)
        else:
            yield key, outcome
    if failed:
        write_table(failed, reasons)


def sample(durations: Mapping[str, float], seconds: float) -> list[str]:
    """Choose keys for about this much audio, spread over the corpus and the same on every run."""
    chosen = []
    for key in sorted(durations, key=lambda key: zlib.crc32(key.encode())):
        if seconds <= 0:
            break
        chosen.append(key)
        seconds -= durations[key]
    return sorted(chosen)


def _attempt(work: Callable[[str], T], key: str) -> T | InputError:
    try:
        return work(key)
    except InputError as error:
        return error
    except (OSError, MemoryError):
        raise  # a full disk or a full memory is no fault of this utterance
    except Exception as error:
        traceback.print_exc()
        return InputError(f"internal error ({type(error).__name__}: {error}); please report it, with the step's log")


def _in_child(keys: Iterable[str], work: Callable[[str], T]) -> Iterator[T | InputError]:
    import multiprocessing

    context = multiprocessing.get_context("fork")  # the child inherits `work` and all that is loaded
    waiting = list(keys)[::-1]
    while waiting:
        results, sender = context.Pipe(duplex=False)

        def serve(send: Callable[[object], None] = sender.send, close: Callable[[], None] = results.close) -> None:
            close()
            try:
                for key in reversed(waiting):
                    send(_attempt(work, key))
            except BrokenPipeError:  # the parent has gone
                pass
            except (OSError, MemoryError) as error:
                send(error if isinstance(error, OSError) else MemoryError())

        child = context.Process(target=serve, daemon=True)
        child.start()
        sender.close()
        try:
            while waiting:
                outcome = results.recv()
                if isinstance(outcome, OSError | MemoryError):
                    raise outcome
                waiting.pop()
                yield outcome
        except EOFError:
            child.join()
            waiting.pop()
            remedy = (
                "it may have run out of memory" if child.exitcode == -signal.SIGKILL else "check its text and audio"
            )
            yield InputError(f"native code crashed on it (status {child.exitcode}); {remedy}")
        finally:
            child.kill()
            child.join()
            results.close()
