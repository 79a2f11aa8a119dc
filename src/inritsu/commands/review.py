"""`inritsu review`: serve the editor of one recipe, to this machine only."""

import html
import logging
import os
import secrets
import socket
import sys
import webbrowser
from pathlib import Path

from waitress import create_server

from inritsu.editor.server import HOST, LARGEST_REQUEST, Api, create_app
from inritsu.errors import InputError
from inritsu.recipe.folders import require_recipe
from inritsu.review.index import PATH, Index
from inritsu.storage.files import replacing


def review(recipe: Path, port: int, browser: bool) -> None:
    """Until it is interrupted."""
    require_recipe(recipe)
    if not 0 <= port < 1 << 16:
        raise InputError(f"--port is {port}, but must be from 0 to 65535")
    recipe = recipe.resolve()
    os.chdir(recipe)  # paths in its tables may start there
    _require_index(recipe)
    try:
        listening = socket.create_server((HOST, port))
    except OSError as error:
        raise InputError(f"cannot use port {port} ({os.strerror(error.errno or 0)}); choose another, or 0") from None
    api, token = Api(recipe), secrets.token_urlsafe(24)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # requests do wait while a model loads
    server = create_server(create_app(api, token), sockets=[listening], max_request_body_size=LARGEST_REQUEST)
    address = f"http://{HOST}:{listening.getsockname()[1]}/?token={token}"
    print(address, flush=True)
    print("Every edit is saved at once. Press Ctrl-C to stop.", file=sys.stderr)
    if browser:
        _open(recipe, address)
    api.warm_up()
    server.run()


def _require_index(recipe: Path) -> None:
    """A recipe of an earlier release has none, and nor has one that stopped after stage 5."""
    try:
        Index(recipe / PATH)
    except InputError:
        from inritsu.kaldi.datadir import DataDir
        from inritsu.report.review_outputs import Review

        if not (recipe / "exp/refined/utterances").exists():
            raise InputError(f"{recipe} has no labels to review yet; run {recipe / 'run.sh'} first") from None
        print("Indexing the recipe, which is needed only once.", file=sys.stderr)
        folders = (recipe / "exp" / name for name in ("ali", "refined", "accent"))
        Review(DataDir(recipe / "data/train"), *folders).write_index(recipe)


def _open(recipe: Path, address: str) -> None:
    """Through a file that only the user can read, since anyone may see the arguments of a program."""
    if sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY", "BROWSER"} & os.environ.keys():
        return  # a browser for terminals would take this one over
    path = (recipe / PATH).with_name("open.html")
    with replacing(path) as temporary:
        temporary.touch(mode=0o600)
        temporary.write_text(f'<meta http-equiv="refresh" content="0;url={html.escape(address)}">', encoding="utf-8")
    webbrowser.open(path.as_uri())
