"""`inritsu review`: serve the editor of one recipe, to this machine only."""

import html
import logging
import os
import secrets
import socket
import sys
import webbrowser
from contextlib import redirect_stdout
from pathlib import Path

from waitress import create_server

from inritsu.editor.server import HOST, LARGEST_REQUEST, Api, create_app
from inritsu.errors import InputError
from inritsu.review.index import Index
from inritsu.storage.files import replacing
from inritsu.workspace.paths import Workspace
from inritsu.workspace.tiers import REFINED


def review(recipe: Path, port: int, browser: bool) -> None:
    """Serve the editor until the program is interrupted."""
    workspace = Workspace.open(recipe.resolve())
    if not 0 <= port < 1 << 16:
        raise InputError(f"--port is {port}, but must be from 0 to 65535")
    os.chdir(workspace.root)  # paths in its tables may start there
    require_index(workspace)
    try:
        listening = socket.create_server((HOST, port))
    except OSError as error:
        raise InputError(f"cannot use port {port} ({os.strerror(error.errno or 0)}); choose another, or 0") from None
    api, token = Api(workspace.root), secrets.token_urlsafe(24)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # requests do wait while a model loads
    server = create_server(create_app(api, token), sockets=[listening], max_request_body_size=LARGEST_REQUEST)
    address = f"http://{HOST}:{listening.getsockname()[1]}/?token={token}"
    print(address, flush=True)
    print("Every edit is saved at once. Press Ctrl-C to stop.", file=sys.stderr)
    if browser:
        _open(workspace, address)
    api.warm_up()
    server.run()


def require_index(workspace: Workspace) -> None:
    """Run stage 6 if the recipe has no index, as one of an earlier release or one that stopped after stage 5."""
    try:
        Index(workspace.index)
    except InputError:
        from inritsu.stages import tracking
        from inritsu.stages.jobs import Jobs
        from inritsu.stages.runner import Runner

        if not REFINED.path(workspace).exists():
            raise InputError(f"{workspace.root} has no labels to review yet; run {workspace.script} first") from None
        print("Indexing the recipe, which is needed only once.", file=sys.stderr)
        tracking.adopt_labels(workspace)  # or stage 6 would move an edited TextGrid aside unread
        with redirect_stdout(sys.stderr), Runner(workspace, Jobs(), train=False) as runner:
            runner.run_stage(6)


def _open(workspace: Workspace, address: str) -> None:
    """Open the browser through a file that only the user can read, since anyone may see the arguments of a program."""
    if sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY", "BROWSER"} & os.environ.keys():
        return  # a browser for terminals would take this one over
    path = workspace.review / "open.html"
    with replacing(path) as temporary:
        temporary.touch(mode=0o600)
        temporary.write_text(f'<meta http-equiv="refresh" content="0;url={html.escape(address)}">', encoding="utf-8")
    webbrowser.open(path.as_uri())
