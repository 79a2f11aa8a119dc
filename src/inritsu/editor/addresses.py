"""What the editor's server does at each address. It opens no file by a name that a request gives."""

import io
import threading
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from flask import Response, request, send_file

from inritsu.arrays import Floats
from inritsu.editor.editing import Editor
from inritsu.editor.exporting import Updater
from inritsu.editor.history import UndoHistory
from inritsu.editor.refusal import RefusalError
from inritsu.editor.session import Session, revision
from inritsu.editor.views import ListedRecords, Views
from inritsu.editor.wording import TextEditor
from inritsu.errors import InputError
from inritsu.exports.selection import Bound
from inritsu.record import DROPPED, Record
from inritsu.review import page
from inritsu.review.filters import FILTERS, Choice, is_checked
from inritsu.review.summary import summarised
from inritsu.signal import audio
from inritsu.storage.files import digest
from inritsu.workspace.paths import Workspace

if TYPE_CHECKING:
    from inritsu.editor.listening import Listening

T = TypeVar("T")
Json = dict[str, Any]
_MOST_ENTRIES = 100
_MOST_LABELLED = 100  # utterances that a list or a count waits for, unless its request gives another number
_FIRST_PAGE = 1.5  # seconds that the browser has the server to itself


class Api:
    """A method for each address under /api/. Those that change nothing are in `READS`."""

    READS = ("progress", "find", "summary", "entries", "audio", "choices", "resynthesis")
    WRITES = ("edit", "others", "mend", "word_list", "speaker", "undo", "redo", "update")

    def __init__(self, recipe: Path) -> None:
        self.session, self._updater = Session(Workspace(recipe)), Updater(Workspace(recipe))
        self._views, self._history = Views(self.session), UndoHistory(self.session)
        self._editor, self._wording = Editor(self.session, self._views), TextEditor(self.session, self._views)
        self._selections: dict[str, frozenset[str]] = {}  # ids that the page can ask to see, by a short name
        self._counts: tuple[object, Json] = None, {}

    def page(self) -> str:
        return "\n".join(page.page(self.session.workspace.root.name, page.settings_of(self.session.language)))

    def warm_up(self) -> None:
        """Load the models in the background, so that the first edit is as quick as the rest."""

        def label_one() -> None:
            with suppress(InputError):  # the first edit will say so
                self._views.warm_up()

        timer = threading.Timer(_FIRST_PAGE, label_one)
        timer.daemon = True
        timer.start()

    def progress(self) -> Json:
        """Count what each filter gives of the chosen records, and say what is going on."""
        session, listing, choice = self.session, self._listing(), self._choice()
        counted, counts = self._counts
        if counted != (listing.version, choice):
            self._counts = (listing.version, choice), (counts := _counts(listing, choice))
        with session.lock:
            stacks = self._history.stacks()
            return counts | {
                "pending": len(session.pending()) + len(session.listed),
                "labelling": len(listing.unlabelled),
                "version": listing.version,
                "undo": bool(stacks.undo),
                "redo": bool(stacks.redo),
                "update": self._updater.status(),
                "measures": session.index.facts["measures"],
            }

    def find(self) -> Json:
        if (show := _query("show", str)) not in FILTERS:
            raise InputError(f"there is no such filter; choose from {', '.join(FILTERS)}")
        return {"ids": [record.id for record in filter(FILTERS[show], self._choice().of(self._listing().records))]}

    def summary(self) -> Json:
        return summarised(self._listing().records, self.session.language)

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
        record, offer = self.session.seen(name, _field("revision", str)), None
        match _field("action", str):
            case "give":
                editor.give_marks(record, _field("given", str))
            case "marks":
                editor.set_marks(record, _field("marks", str))
            case "text":
                offer = self._wording.set_text(record, _field("text", str))
            case "word":
                spelling, reading = _field("spelling", str), _field("reading", str)
                offer = self._wording.set_word(record, _field("word", int), spelling, reading)
            case "ends":
                editor.set_ends(record, _field("start", float), _field("end", float))
            case "speaker":
                editor.set_speaker(record, _field("speaker", str))
            case "confirm":
                editor.confirm(record)
            case "drop":
                editor.set_dropped(record, _field("dropped", bool, record.status != DROPPED))
            case "undo":
                self._history.undo([name])
            case "revert":
                editor.revert(record)
            case _:
                raise InputError("there is no such action; load the page again")
        return {"entry": self._views.card(name, wait=False), "offer": offer._asdict() if offer else None}

    def others(self) -> Json:
        """Name the utterances that `mend` would change."""
        return {"selection": self._select(self._wording.others(*_mend()))}

    def mend(self) -> Json:
        records = self._wording.mend_all(*_mend())
        return {"revisions": {record.id: revision(record) for record in records}, "selection": self._select(records)}

    def word_list(self) -> Json:
        self._wording.list_word(_field("word", str), _field("reading", str) if _field("listed", bool) else None)
        return {}

    def speaker(self) -> Json:
        self._editor.rename_speaker(_field("old", str), _field("new", str))
        return {}

    def undo(self) -> Json:
        """Undo the last step, or with the `revisions` that `mend` gave, that one."""
        return self._history.undo(_field("revisions", dict, {}))._asdict()

    def redo(self) -> Json:
        return self._history.redo()._asdict()

    def update(self) -> Json:
        """Start an update. It trains if the user asks, or if speakers have changed, since each has its own models."""
        session, stage = self.session, None
        if any(record.speaker != session.exported[record.id].speaker for record in session.pending()):
            stage = 2
        elif _field("train", bool):
            stage = 5 if session.language.labeller else 3  # the first that learns from corrections
        self._updater.start(len(session.records), stage)
        return self.progress()

    @cached_property
    def _listening(self) -> "Listening":
        from inritsu.editor.listening import Listening  # slow to import

        return Listening(self.session, self._views)

    def _queried_record(self) -> Record:
        return self.session.seen(_query("id", str), _query("revision", str))

    def _listing(self) -> ListedRecords:
        return self._views.listing(label=request.args.get("label", _MOST_LABELLED, int))

    def _choice(self) -> Choice:
        speaker, word, cause, sound = (request.args.get(name, "") for name in ("speaker", "word", "cause", "sound"))
        measure, ids = request.args.get("measure"), self._selections.get(request.args.get("selection", ""))
        bound = Bound(measure, _query("least", float), _query("most", float)) if measure else None
        return Choice(speaker, word.strip(), bound, cause, sound, ids)

    def _select(self, records: list[Record]) -> str:
        name = digest(ids := [record.id for record in records])
        self._selections[name] = frozenset(ids)
        return name


def _counts(listing: ListedRecords, choice: Choice) -> Json:
    records = choice.of(listing.records)
    return {
        "counts": {show: sum(map(test, records)) for show, test in FILTERS.items()},
        "faults": sum(record.measures.get("expected_faults") or 0 for record in records if not is_checked(record)),
        "speakers": sorted({record.speaker for record in listing.records if record.text}),
    }


def _mend() -> tuple[str, str, str]:
    if not (old := _field("old", str)):
        raise InputError("there is no word to look for; give one")
    return old, _field("new", str), _field("done", str)


def _query(name: str, kind: type[T]) -> T:
    if (value := request.args.get(name, type=kind)) is None:
        raise RefusalError('the request lacks "{0}"; load the page again', name)
    return value


def _field(name: str, kind: type[T], default: T | None = None) -> T:
    body = request.get_json()
    value = body.get(name, default) if isinstance(body, dict) else None
    if kind is float and isinstance(value, int):
        value = float(value)
    if isinstance(value, str):
        value = value.encode(errors="replace").decode()  # JSON can hold half of a surrogate pair
    if not isinstance(value, kind):
        raise RefusalError('the request lacks "{0}"; load the page again', name)
    return value


def _wave(samples: Floats, rate: int) -> Response:
    return send_file(io.BytesIO(audio.to_wave(samples, rate)), "audio/wav", conditional=True)
