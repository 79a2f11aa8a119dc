"""The editor's web application: whom it admits, and how it reports an error."""

import base64
import hashlib
import secrets

from flask import Flask, Response, abort, request
from werkzeug.exceptions import HTTPException

from inritsu.editor.addresses import Api as Api
from inritsu.editor.addresses import Json
from inritsu.editor.refusal import ConflictError, RefusalError
from inritsu.errors import InputError
from inritsu.review import page

HOST, LARGEST_REQUEST = "127.0.0.1", 1 << 20  # bytes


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
        return _refusal(error), 409 if isinstance(error, ConflictError) else 400

    @app.errorhandler(OSError)
    def fail(error: OSError) -> tuple[Json, int]:
        if request.method == "POST":
            return _refusal(
                RefusalError("{0}: {1}; the edit may not have been saved", error.filename, error.strerror)
            ), 500
        return _refusal(RefusalError("{0} cannot be read: {1}", error.filename, error.strerror)), 500

    @app.errorhandler(HTTPException)
    def explain(error: HTTPException) -> tuple[Json, int]:
        return {"error": error.description}, error.code or 500

    app.add_url_rule("/", view_func=api.page)
    for name in (*api.READS, *api.WRITES):
        app.add_url_rule(f"/api/{name}", view_func=getattr(api, name), methods=["GET" if name in api.READS else "POST"])
    return app


def _refusal(error: InputError) -> Json:
    """Return an error's English sentence and, for the page to translate, its template and values."""
    if isinstance(error, RefusalError):
        return {"error": str(error), "template": error.template, "values": list(map(str, error.values))}
    return {"error": str(error)}
