"""Each fault of a download names its true cause. The hub is a mock on the loopback interface."""

import hashlib
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from huggingface_hub import constants

from inritsu.align.neural.encoder import store as encoders
from inritsu.asr import store as recognisers
from inritsu.storage import hub
from inritsu.storage.pretrained import UnavailableError, model_file

FILES = {"config.json": b"{}", "model.bin": b"weights" * 1000, "vocabulary.txt": b"a\n", "tokenizer.json": b"{}"}
REFUSALS = {"gated": (403, "GatedRepo"), "private": (401, "RepoNotFound"), "busy": (503, "")}


class Hub(BaseHTTPRequestHandler):
    """Serves FILES in any repository. The repository's name chooses a fault."""

    def do_HEAD(self):
        _, _, repository, _, _, name = self.path.split("/")
        if repository == "silent":
            return self.server.closing.wait()
        status, code = REFUSALS.get(repository, (200, "") if name in FILES else (404, "EntryNotFound"))
        code = "" if repository == "mirrored" else code
        content = FILES[name] if status == 200 else b""
        self.send_response(status)
        headers = {"X-Error-Code": code, "X-Repo-Commit": "1" * 40, "ETag": hashlib.sha1(content).hexdigest()}
        for header, value in (headers | {"Content-Length": len(content)}).items():
            self.send_header(header, value)
        self.end_headers()
        return self.command == "GET" and self.wfile.write(content)

    do_GET = do_HEAD

    def log_message(self, *_):
        pass


@pytest.fixture(autouse=True)
def _mock_hub(tmp_path, monkeypatch):
    server = ThreadingHTTPServer(("127.0.0.1", 0), Hub)
    server.closing, address = threading.Event(), f"http://127.0.0.1:{server.server_port}"
    threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
    settings = {
        "ENDPOINT": address,
        "HUGGINGFACE_CO_URL_TEMPLATE": address + "/{repo_id}/resolve/{revision}/{filename}",
        "HF_HUB_CACHE": str(tmp_path / "hub"),
        "HF_HUB_OFFLINE": False,
        "HF_HUB_DISABLE_IMPLICIT_TOKEN": True,
    }
    for name, value in settings.items():
        monkeypatch.setattr(constants, name, value)
    monkeypatch.setenv("INRITSU_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(hub, "_announced", set())
    yield
    server.closing.set()
    server.shutdown()
    server.server_close()


def fetch(repository):
    return model_file(f"mock/{repository}", ["absent", "model.bin"], False, "find a network")


@pytest.mark.parametrize("repository", ["good", "mirrored"])
def test_a_download_is_announced_and_an_absent_file_is_no_fault(repository, caplog):
    assert fetch(repository).read_bytes() == FILES["model.bin"]
    assert f"downloading mock/{repository}" in caplog.text


@pytest.mark.parametrize(
    ("repository", "cause"),
    [("gated", "is gated.*accept its terms"), ("private", "no such repository.*HF_TOKEN"), ("busy", "503.*later")],
)
def test_a_refusal_is_not_blamed_on_the_network(repository, cause):
    with pytest.raises(UnavailableError, match=cause) as raised:
        fetch(repository)
    assert "find a network" not in str(raised.value)


def test_a_hub_that_never_answers_is_given_up_on(monkeypatch):
    monkeypatch.setattr(hub, "PATIENCE", 0.2)
    with pytest.raises(UnavailableError, match=r"does not answer.*find a network"):
        fetch("silent")


def test_a_request_is_given_up_on_only_once_its_progress_stands_still(caplog):
    never, states = threading.Event(), iter(["0 MB", "1 MB", "2 MB"])
    with pytest.raises(TimeoutError):
        hub._watched(never.wait, 0.01, lambda: next(states, "2 MB"))
    never.set()
    assert caplog.messages == ["1 MB", "2 MB"]


def test_a_cache_that_cannot_be_written_is_named(tmp_path):
    (tmp_path / "hub").write_text("a file, where a folder should be")
    with pytest.raises(UnavailableError, match=r"hub, cannot be written.*set HF_HUB_CACHE"):
        fetch("good")


def test_a_converted_model_in_the_cache_loads_offline(monkeypatch):
    for name in FILES:
        model_file("mock/converted", [name], False, "")
    monkeypatch.setattr(constants, "HF_HUB_OFFLINE", True)
    assert {path.name for path in recognisers.fetch("mock/converted").iterdir()} == set(FILES)


def test_a_converted_model_without_a_tokenizer_is_told_so(tmp_path):
    for name in set(FILES) - {"tokenizer.json"}:
        (tmp_path / name).write_bytes(FILES[name])
    with pytest.raises(recognisers.InputError, match=r"has no tokenizer\.json"):
        recognisers.fetch(str(tmp_path))


def test_a_damaged_encoder_is_named_when_it_cannot_be_replaced(tmp_path, monkeypatch):
    monkeypatch.setattr(constants, "HF_HUB_OFFLINE", True)
    spec = encoders.EncoderSpec("mock/encoder", "digest", (1,))
    (copy := tmp_path / "cache/encoders" / encoders._name("mock/encoder", spec, b"whole")).parent.mkdir(parents=True)
    copy.write_bytes(b"damaged")
    with pytest.raises(UnavailableError, match=f"{copy.name} is damaged"):
        encoders.fetch("mock/encoder", spec)


def test_a_recogniser_is_at_hand_only_once_it_has_been_fetched():
    assert not recognisers.is_at_hand("mock/converted")
    recognisers.fetch("mock/converted")
    assert recognisers.is_at_hand("mock/converted")
