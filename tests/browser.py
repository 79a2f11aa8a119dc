"""Just enough of the DevTools protocol to drive headless Chromium over pipes, and of Marionette for Firefox."""

import json
import os
import shutil
import socket
import subprocess
import time

import pytest

IDLE = "!corpus.isBusy() && !$('dialog').open && !document.querySelector('.stale')"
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

    def resize(self, width, height):
        self.send("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=1, mobile=False)

    def click(self, selector, times=1):
        self.run(f"document.querySelector({json.dumps(selector)}).scrollIntoView({{block: 'center'}})")
        box = self.run(f"document.querySelector({json.dumps(selector)}).getBoundingClientRect().toJSON()")
        at = {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2, "button": "left"}
        for count in range(1, times + 1):
            for kind in ("mousePressed", "mouseReleased"):
                self.send("Input.dispatchMouseEvent", type=kind, clickCount=count, **at)

    def press(self, *keys):
        for key in keys:
            self.send("Input.dispatchKeyEvent", type="keyDown", key=key, windowsVirtualKeyCode=9 * (key == "Tab"))

    def compose(self, text):
        """Type over the focused field through an input method, and end the conversion with Enter."""
        self.run("document.activeElement.select()")
        self.send("Input.imeSetComposition", text=text, selectionStart=len(text), selectionEnd=len(text))
        self.send("Input.dispatchKeyEvent", type="rawKeyDown", key="Enter", windowsVirtualKeyCode=229)
        self.send("Input.insertText", text=text)

    def type(self, text):
        """In the place of what the focused field holds."""
        self.run("document.activeElement.select()")
        self.send("Input.insertText", text=text)

    def show(self, name):
        """Search the review page for one utterance."""
        self.press("/")
        self.type(name)
        self.wait(lambda: self.texts("article .id") == [name])
        self.press("Enter")

    def texts(self, selector):
        return self.run(f"[...document.querySelectorAll({json.dumps(selector)})].map((one) => one.textContent)")

    def download(self, selector):
        """The file that a click on it saves."""
        earlier = set(self.folder.glob("*.txt"))
        self.click(selector)
        self.wait(lambda: set(self.folder.glob("*.txt")) - earlier)
        (path,) = set(self.folder.glob("*.txt")) - earlier
        return path


FIREFOX_KEYS = {"Enter": "\ue006", "Tab": "\ue004", "Escape": "\ue00c", "ArrowRight": "\ue014", "ArrowDown": "\ue015"}
FIREFOX_PREFERENCES = {"marionette.port": 0, "network.dns.disabled": True, "media.autoplay.default": 0}
COMPOSE = """
    const input = Cc["@mozilla.org/text-input-processor;1"].createInstance(Ci.nsITextInputProcessor);
    input.beginInputTransactionForTests(window);
    input.setPendingCompositionString(arguments[0]);
    input.appendClauseToPendingComposition(arguments[0].length, input.ATTR_RAW_CLAUSE);
    input.flushPendingComposition();
    input.commitComposition(new KeyboardEvent("", { key: "Enter", code: "Enter", keyCode: 13 }));"""


class Firefox(Browser):
    """It has one tab and downloads nothing. Its scripts see the document, but not the page's own variables."""

    def __init__(self, folder):
        if not (program := shutil.which("firefox-esr")):
            pytest.skip("needs Debian's Firefox on PATH")
        self.number, self.errors, port = 0, [], folder / "MarionetteActivePort"
        lines = (f'user_pref("{name}", {json.dumps(value)});' for name, value in FIREFOX_PREFERENCES.items())
        (folder / "user.js").write_text("\n".join(lines))
        command = [program, "--headless", "--marionette", "--remote-allow-system-access", "--profile", folder]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        self.process = subprocess.Popen(command, env=os.environ | {"HOME": str(folder)}, **quiet)
        self.wait(lambda: port.exists() and port.read_text().strip())
        with socket.create_connection(("127.0.0.1", int(port.read_text()))) as connection:
            self.stream = connection.makefile("rwb")
        self._receive()
        self.send("WebDriver:NewSession")

    def __exit__(self, *_):
        self.stream.close()
        super().__exit__()

    def _receive(self):
        length = b"".join(iter(lambda: self.stream.read(1) or b":", b":"))
        return json.loads(self.stream.read(int(length)))

    def send(self, method, **params):
        self.number += 1
        message = json.dumps([0, self.number, method, params]).encode()
        self.stream.write(b"%d:%s" % (len(message), message))
        self.stream.flush()
        _, _, error, result = self._receive()
        assert not error, error
        return result

    def run(self, script):
        script = f"const $ = (id) => document.getElementById(id); return {script}"
        return self.send("WebDriver:ExecuteScript", script=script, args=[])["value"]

    def open(self, path):
        self.send("WebDriver:Navigate", url=path if isinstance(path, str) else path.as_uri())
        self.wait("!!$('position').textContent")

    def press(self, *keys):
        keys = [FIREFOX_KEYS.get(key, key) for key in keys]
        actions = [{"type": kind, "value": key} for key in keys for kind in ("keyDown", "keyUp")]
        self.send("WebDriver:PerformActions", actions=[{"type": "key", "id": "keyboard", "actions": actions}])

    def type(self, text):
        self.run("document.activeElement.select()")
        self.press(*text)

    def compose(self, text):
        self.run("document.activeElement.select()")
        self.send("Marionette:SetContext", value="chrome")
        self.send("WebDriver:ExecuteScript", script=COMPOSE, args=[text])
        self.send("Marionette:SetContext", value="content")
