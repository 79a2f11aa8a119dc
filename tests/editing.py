"""The editor's server in this process, called as its page would."""

from inritsu.editor.server import Api, create_app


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
