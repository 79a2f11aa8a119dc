"""Just enough of the DevTools protocol to drive headless Chromium, over pipes."""

import json
import os
import shutil
import subprocess
import time

import pytest

FLAGS = (
    "--headless --disable-gpu --no-first-run --disable-background-networking --disable-component-update --disable-sync"
)


class Browser:
    def __init__(self, folder):
        program = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
        if not program:
            pytest.skip("needs Chromium on PATH")
        self.folder, self.buffer, self.number, self.session, self.errors = folder, b"", 0, {}, []
        command = [program, *FLAGS.split(), "--remote-debugging-pipe", f"--user-data-dir={folder / 'profile'}"]
        command += ["--window-size=1280,900", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
        command += ["--no-sandbox"] * (os.geteuid() == 0)  # it does not start as root otherwise
        shell = ["bash", "-c", 'exec "$@" 3<&0 4>&1 < /dev/null &> /dev/null', "-", *command]
        self.process = subprocess.Popen(shell, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)
        self.send("Browser.setDownloadBehavior", behavior="allow", downloadPath=str(folder))
        self.new_tab()

    def new_tab(self, language="en-US"):
        """To go back to an earlier one, set `session` to what it was."""
        self.session = {}
        target = self.send("Target.createTarget", url="about:blank")["targetId"]
        self.session = self.send("Target.attachToTarget", targetId=target, flatten=True)
        self.send("Runtime.enable")
        self.send("Emulation.setUserAgentOverride", userAgent="Chromium", acceptLanguage=language)
        self.send("Emulation.setFocusEmulationEnabled", enabled=True)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.terminate()
        self.process.communicate()
        assert self.errors == []

    def send(self, method, **params):
        self.number += 1
        self.process.stdin.write(
            json.dumps({"id": self.number, "method": method, "params": params, **self.session}).encode() + b"\0"
        )
        while True:
            while b"\0" not in self.buffer:
                chunk = self.process.stdout.read(1 << 20)
                assert chunk, "Chromium has gone"
                self.buffer += chunk
            text, _, self.buffer = self.buffer.partition(b"\0")
            message = json.loads(text)
            self.errors += [message] * (message.get("method") == "Runtime.exceptionThrown")
            if message.get("id") == self.number:
                return message.get("result", {})

    def run(self, script):
        answer = self.send("Runtime.evaluate", expression=script, returnByValue=True, awaitPromise=True)
        assert "exceptionDetails" not in answer, answer
        return answer.get("result", {}).get("value")

    def wait(self, condition):
        deadline = time.monotonic() + 120
        while not (condition() if callable(condition) else self.run(condition)):
            assert time.monotonic() < deadline, condition
            time.sleep(0.1)

    def open(self, path):
        self.run("window.old = true")
        self.send("Page.navigate", url=path if isinstance(path, str) else path.as_uri())
        self.wait("!window.old && document.readyState === 'complete' && !!$('position').textContent")

    def click(self, selector):
        box = self.run(f"document.querySelector({json.dumps(selector)}).getBoundingClientRect().toJSON()")
        at = {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2, "button": "left", "clickCount": 1}
        for kind in ("mousePressed", "mouseReleased"):
            self.send("Input.dispatchMouseEvent", type=kind, **at)

    def press(self, *keys):
        for key in keys:
            self.send("Input.dispatchKeyEvent", type="keyDown", key=key)

    def type(self, text):
        """In the place of what the focused field holds."""
        self.run("document.activeElement.select()")
        self.send("Input.insertText", text=text)

    def texts(self, selector):
        return self.run(f"[...document.querySelectorAll({json.dumps(selector)})].map((one) => one.textContent)")

    def download(self, selector):
        """The file that a click on it saves."""
        earlier = set(self.folder.glob("*.txt"))
        self.click(selector)
        self.wait(lambda: set(self.folder.glob("*.txt")) - earlier)
        (path,) = set(self.folder.glob("*.txt")) - earlier
        return path
