"""The editor's server in this process, called as its page would."""

import subprocess
from contextlib import chdir, contextmanager
from pathlib import Path

from support import BIN

from inritsu.editor.server import Api, create_app
from inritsu.stages import runs
from inritsu.stages.jobs import Jobs
from inritsu.workspace.paths import Workspace


class Tab:
    def __init__(self, recipe):
        self.client = create_app(Api(recipe), "key").test_client()

    def get(self, name, **query):
        response = self.client.get(f"/api/{name}", query_string=query | {"token": "key"})
        assert response.status_code == 200, response.json
        return response.json or response.data

    def post(self, name, status=200, **body):
        response = self.client.post(f"/api/{name}?token=key", json=body)
        assert response.status_code == status, response.json
        return response.json

    def find(self, show="all", speaker="", word=""):
        return self.get("find", show=show, speaker=speaker, word=word)["ids"]

    def entry(self, name):
        return self.get("entries", id=name, wait="")["entries"][0]

    def edit(self, name, action, **fields):
        return self.post("edit", **{"id": name, "revision": self.entry(name)["revision"], "action": action} | fields)

    def give_reading(self, name, word, reading, status=200):
        """Type a reading for the first word that is written so, and return the offer that follows."""
        number = [written for written, _ in self.entry(name)["words"]].index(word)
        return self.edit(name, "word", status=status, word=number, spelling=word, reading=reading).get("offer")

    def mend(self, offer, done):
        return self.post("mend", old=offer["old"], new=offer["new"], done=done)

    def said(self, name):
        return self.entry(name)["cells"].replace(" ", "")


@contextmanager
def served(recipe):
    """The address of a real server. It is killed at the end, with no chance to save anything."""
    command = [BIN / "inritsu", "review", recipe, "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as server:
        try:
            yield server.stdout.readline().strip()
        finally:
            server.kill()
        assert "Traceback" not in server.stderr.read()


def update(recipe):
    """What the editor's button does, in this process, so that the models are not loaded again."""
    with chdir(recipe):
        runs.update(Workspace.open(Path()), Jobs())
