"""Download files from Hugging Face with progress, in bounded time, and with the true cause of each failure.

Hugging Face's client retries a silent server for minutes. So each request runs in a thread that is given up on.
"""

import errno
import logging
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from http import HTTPStatus
from pathlib import Path
from typing import TypeVar

from huggingface_hub import constants, errors, get_hf_file_metadata, hf_hub_download, hf_hub_url, try_to_load_from_cache
from huggingface_hub.utils import disable_progress_bars  # type: ignore[attr-defined]  # it is documented there

from inritsu.errors import InputError
from inritsu.storage.files import printable, shortened

T = TypeVar("T")

PATIENCE = 20.0  # seconds for which the hub may be silent
_XET_PATIENCE = 300.0  # Xet storage writes a file in large pieces, with nothing to see between them
_REPORT_EVERY = 5.0  # seconds
_OF_THE_DISK = (errno.EACCES, errno.EPERM, errno.EROFS, errno.ENOSPC, errno.ENOTDIR, errno.EEXIST, errno.ENOENT)
_log = logging.getLogger("inritsu")
_announced: set[str] = set()


class HubError(InputError):
    """A download has failed. The message is its cause, and `remedy` is empty if only a network would help."""

    def __init__(self, cause: str, remedy: str = "") -> None:
        super().__init__(cause)
        self.remedy = remedy


def cached(repository: str, name: str) -> Path | None:
    """Return a file that has been downloaded before, without asking the hub."""
    with suppress(OSError):
        if isinstance(path := try_to_load_from_cache(repository, name), str):
            return Path(path)
    return None


def download(repository: str, name: str, afresh: bool) -> Path | None:
    """Download a file into Hugging Face's cache, or return None if the repository has no such file."""
    if constants.HF_HUB_OFFLINE:
        raise HubError("it is not in the cache, and HF_HUB_OFFLINE is set")
    logging.getLogger("huggingface_hub").setLevel(logging.ERROR)  # the client would announce each of its retries
    disable_progress_bars()
    if repository not in _announced:
        _announced.add(repository)
        _log.warning(f"downloading {repository} from {constants.ENDPOINT}")
    try:
        return _download(repository, name, afresh)
    except Exception as error:  # the errors come from several libraries, with no narrower base
        if _is_absent(error):
            return None
        raise _explained(error, repository) from None


def _download(repository: str, name: str, afresh: bool) -> Path:
    # A small file shows whether the hub answers at all. For a large one, a mirror may need the user's longer timeout.
    try:
        _watched(lambda: get_hf_file_metadata(hf_hub_url(repository, "config.json"), timeout=PATIENCE), PATIENCE)
    except errors.HfHubHTTPError as error:
        if not _is_absent(error):
            raise
    patience = max(PATIENCE, constants.HF_HUB_ETAG_TIMEOUT)
    file = _watched(lambda: get_hf_file_metadata(hf_hub_url(repository, name), timeout=patience), patience)
    blobs = Path(constants.HF_HUB_CACHE, f"models--{repository.replace('/', '--')}", "blobs")

    def progress() -> str:
        with suppress(OSError):
            done = max((part.stat().st_size for part in blobs.glob(f"{file.etag}*.incomplete")), default=0)
            return f"  {name}: {done / 1e6:,.1f} of {(file.size or 0) / 1e6:,.1f} MB"
        return ""

    is_xet = getattr(file, "xet_file_data", None) is not None
    patience = max(_XET_PATIENCE if is_xet else PATIENCE, constants.HF_HUB_DOWNLOAD_TIMEOUT)
    return Path(_watched(lambda: hf_hub_download(repository, name, force_download=afresh), patience, progress))


def _watched(request: Callable[[], T], patience: float, progress: Callable[[], str] = str) -> T:
    """Make a request and show its progress. Raise TimeoutError once the progress has stood still for `patience`."""
    outcome: Future[T] = Future()

    def run() -> None:
        try:
            outcome.set_result(request())
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    shown, deadline = progress(), time.monotonic() + patience
    while not wait([outcome], timeout=min(_REPORT_EVERY, patience)).done:
        if (state := progress()) != shown:
            _log.warning(state)
            shown, deadline = state, time.monotonic() + patience
        elif time.monotonic() >= deadline:
            raise TimeoutError
    return outcome.result()


def _is_absent(error: BaseException) -> bool:
    """Tell whether only the file is missing. A mirror says so with a bare 404, without the hub's own error code."""
    if type(error) is errors.HfHubHTTPError:
        return error.response.status_code == HTTPStatus.NOT_FOUND and "/config.json" not in str(error.response.url)
    return isinstance(error, errors.EntryNotFoundError) and not isinstance(error, errors.LocalEntryNotFoundError)


def _explained(error: BaseException, repository: str) -> HubError:
    """Return the cause of a failure and its remedy. The client wraps some errors in others that blame the network."""
    while isinstance(error, errors.LocalEntryNotFoundError | ValueError) and error.__cause__:
        error = error.__cause__
    log_in = "run `hf auth login` or set HF_TOKEN"
    if isinstance(error, errors.GatedRepoError):
        return HubError(
            "the repository is gated", f"accept its terms at {constants.ENDPOINT}/{repository}, and {log_in}"
        )
    if isinstance(error, errors.RepositoryNotFoundError | errors.HFValidationError):
        return HubError("there is no such repository, or it is private", f"check the name, or {log_in}")
    if isinstance(error, errors.HfHubHTTPError) and error.response is not None:
        status = error.response.status_code
        remedy = f"check the name, or {log_in}" if status in (401, 403, 404) else "try again later"
        return HubError(f"{constants.ENDPOINT} answered with status {status}", remedy)
    if isinstance(error, OSError) and error.errno in _OF_THE_DISK:
        cause = f"its cache, {constants.HF_HUB_CACHE}, cannot be written: {error.strerror}"
        return HubError(cause, "set HF_HUB_CACHE to a folder that can be written, and has room")
    if "Timeout" in type(error).__name__:
        return HubError(f"{constants.ENDPOINT} does not answer")
    return HubError(f"{type(error).__name__}: {shortened(printable(str(error)), 120)}")
