"""The editor's web application. It opens no file by a name that a request gives: a request names only utterances."""

import base64
import hashlib
import io
import secrets
import threading
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from flask import Flask, Response, abort, request, send_file
from werkzeug.exceptions import HTTPException

from inritsu.arrays import Floats
from inritsu.editor.editing import ConflictError, Editor
from inritsu.editor.exporting import Updater
from inritsu.editor.session import Session, revision
from inritsu.editor.views import Views
from inritsu.editor.words import Mend
from inritsu.errors import InputError
from inritsu.exports.selection import Bound
from inritsu.record import Record
from inritsu.review import page
from inritsu.signal import audio
from inritsu.workspace.paths import Workspace

if TYPE_CHECKING:
    from inritsu.editor.listening import Listening

T = TypeVar("T")
Json = dict[str, Any]
HOST, LARGEST_REQUEST = "127.0.0.1", 1 << 20  # bytes
_MOST_ENTRIES = 100
_FIRST_PAGE = 1.5  # seconds that the browser has the server to itself


class Api:
    """A method for each address under /api/. Those that change nothing are in `READS`."""

    READS = ("progress", "find", "entries", "audio", "choices", "resynthesis")
    WRITES = ("edit", "mend", "undo", "word_list", "update")

    def __init__(self, recipe: Path) -> None:
        self.session, self._updater = Session(Workspace(recipe)), Updater(Workspace(recipe))
        self._views = Views(self.session)
        self._editor = Editor(self.session, self._views)

    def page(self) -> str:
        language = self.session.language
        settings = {
            "language": language.code,
            "accented": language.takes_labels,
            "measures": self.session.index.facts["measures"],
            "readings": language.readings is not None,
            "speakers": sorted({record.speaker for record in self.session.records.values()}),
        }
        return "\n".join(page.page(self.session.workspace.root.name, settings))

    def warm_up(self) -> None:
        """Load the models in the background, so that the first edit is as quick as the rest."""

        def label_one() -> None:
            with suppress(InputError):  # the first edit will say so
                self._views.warm_up()

        timer = threading.Timer(_FIRST_PAGE, label_one)
        timer.daemon = True
        timer.start()

    def progress(self) -> Json:
        return self.session.progress() | {
            "update": self._updater.status(),
            "summary": self.session.index.facts["summary"],
            "measures": self.session.index.facts["measures"],
        }

    def find(self) -> Json:
        show, speaker, word = (_query(name, str) for name in ("show", "speaker", "word"))
        measure = request.args.get("measure")
        bounds = [Bound(measure, _query("least", float), _query("most", float))] if measure else []
        return {"ids": self.session.find(show, speaker, word, bounds)}

    def entries(self) -> Json:
        names = [name for name in request.args.getlist("id")[:_MOST_ENTRIES] if name in self.session.records]
        return {"entries": [self._views.card(name, wait="wait" in request.args) for name in names]}

    def audio(self) -> Response:
        sound = self._views.sound(_query("id", str))
        return _wave(sound.samples, sound.rate)

    def choices(self) -> Json:
        return self._listening.choices(self._queried_record(), _query("mora", int))._asdict()

    def resynthesis(self) -> Response:
        marks, start, stop = _query("marks", str), _query("start", int), _query("stop", int)
        return _wave(self._listening.resynthesized(self._queried_record(), marks, start, stop), audio.RATE)

    def edit(self) -> Json:
        editor, name = self._editor, _field("id", str)
        record, offer = editor.seen(name, _field("revision", str)), None
        match _field("action", str):
            case "marks":
                editor.set_marks(record, _field("marks", str))
            case "text":
                offer = editor.set_text(record, _field("text", str))
            case "word":
                offer = editor.set_word(record, _field("word", int), _field("spelling", str), _field("reading", str))
            case "ends":
                editor.set_ends(record, _field("start", float), _field("end", float))
            case "confirm":
                editor.confirm(record)
            case "drop":
                editor.drop(record)
            case "undo":
                editor.undo([record])
            case "revert":
                editor.revert(record)
            case _:
                raise InputError("there is no such action; load the page again")
        return {"entry": self._views.card(name, wait=False), "offer": offer._asdict() if offer else None}

    def mend(self) -> Json:
        mend = Mend(_field("old", str), _field("new", str))
        if not mend.old:
            raise InputError("there is no word to look for; give one")
        return {"revisions": self._editor.mend_all(mend, done=_field("done", str))}

    def undo(self) -> Json:
        """Undo what `mend` did, in the records that have not been edited since."""
        records = ((self.session.record(name), seen) for name, seen in _field("revisions", dict).items())
        self._editor.undo([record for record, seen in records if revision(record) == seen])
        return {}

    def word_list(self) -> Json:
        words = self.session.word_list
        with self.session.lock:
            (words.add if _field("listed", bool) else words.remove)(_field("word", str), _field("reading", str))
        return {}

    def update(self) -> Json:
        stage = 5 if self.session.language.labeller else 3  # the first that learns from corrections
        self._updater.start(len(self.session.records), stage if _field("train", bool) else None)
        return self.progress()

    @cached_property
    def _listening(self) -> "Listening":
        from inritsu.editor.listening import Listening  # slow to import

        return Listening(self.session, self._views)

    def _queried_record(self) -> Record:
        return self._editor.seen(_query("id", str), _query("revision", str))


def create_app(api: Api, token: str) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.config.update(
        MAX_CONTENT_LENGTH=LARGEST_REQUEST, TRUSTED_HOSTS=[HOST, "localhost"]
    )  # any port: ssh may move it
    app.json.sort_keys = False  # type: ignore[attr-defined]  # the summary has an order
    script = base64.b64encode(hashlib.sha256(page.script(served=True).encode()).digest()).decode()
    policy = (
        f"default-src 'none'; script-src 'sha256-{script}'; style-src 'unsafe-inline'; img-src data:;"
        " connect-src 'self'; media-src 'self'; frame-ancestors 'none'; base-uri 'none'; form-action 'none'"
    )

    @app.before_request
    def admit() -> None:
        """Admit only requests that carry the token. A cookie would go to every other port of the machine too."""
        if request.origin not in (None, f"http://{request.host}"):
            abort(403, "this request is from another site")
        if not secrets.compare_digest(request.args.get("token", "").encode(errors="replace"), token.encode()):
            abort(403, "the token is missing or old; open the whole address that `inritsu review` printed")
        api.session.refresh()

    @app.after_request
    def protect(response: Response) -> Response:
        response.headers["Content-Security-Policy"] = policy
        response.headers["Referrer-Policy"] = "same-origin"
        response.headers["X-Content-Type-Options"] = "nosniff"
        response.headers["Cache-Control"] = "no-store"
        return response

    @app.errorhandler(InputError)
    def refuse(error: InputError) -> tuple[Json, int]:
        return {"error": str(error)}, 409 if isinstance(error, ConflictError) else 400

    @app.errorhandler(OSError)
    def fail(error: OSError) -> tuple[Json, int]:
        outcome = "; the edit may not have been saved" if request.method == "POST" else ""
        return {"error": f"{error.filename}: {error.strerror}{outcome}"}, 500

    @app.errorhandler(HTTPException)
    def explain(error: HTTPException) -> tuple[Json, int]:
        return {"error": error.description}, error.code or 500

    app.add_url_rule("/", view_func=api.page)
    for name in (*api.READS, *api.WRITES):
        app.add_url_rule(f"/api/{name}", view_func=getattr(api, name), methods=["GET" if name in api.READS else "POST"])
    return app


def _query(name: str, kind: type[T]) -> T:
    if (value := request.args.get(name, type=kind)) is None:
        raise InputError(f'the request lacks "{name}"; load the page again')
    return value


def _field(name: str, kind: type[T]) -> T:
    body = request.get_json()
    value = body.get(name) if isinstance(body, dict) else None
    if kind is float and isinstance(value, int):
        value = float(value)
    if isinstance(value, str):
        value = value.encode(errors="replace").decode()  # JSON can hold half of a surrogate pair
    if not isinstance(value, kind):
        raise InputError(f'the request lacks "{name}"; load the page again')
    return value


def _wave(samples: Floats, rate: int) -> Response:
    return send_file(io.BytesIO(audio.to_wave(samples, rate)), "audio/wav", conditional=True)
