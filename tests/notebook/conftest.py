"""A kernel of the binary under test, installed and started as Jupyter does it."""

import os
import subprocess
from dataclasses import dataclass
from pathlib import Path

import pytest
from jupyter_client import KernelManager

# Only a failing test waits this long.
PATIENCE = 60


@dataclass
class Exchange:
    """A request's reply, and what was published between its busy and idle statuses."""

    reply: dict
    published: list

    def kinds(self):
        return [kind for kind, _ in self.published]

    def all(self, wanted):
        return [content for kind, content in self.published if kind == wanted]

    def text(self, name="stdout"):
        return "".join(stream["text"] for stream in self.all("stream") if stream["name"] == name)

    def result(self, form="text/plain"):
        (result,) = self.all("execute_result")
        return result["data"][form]


class Kernel:
    patience = PATIENCE

    def __init__(self, manager):
        self.manager = manager
        self.process = manager.provisioner.process
        self.client = manager.client()
        self.client.start_channels()
        self.client.wait_for_ready(PATIENCE)

    def send(self, kind, channel="shell", **content):
        message = self.client.session.msg(kind, content)
        getattr(self.client, f"{channel}_channel").send(message)
        return message["header"]["msg_id"]

    def next(self, channel, request):
        """The next message about the request."""
        while True:
            message = getattr(self.client, f"get_{channel}_msg")(timeout=PATIENCE)
            if message["parent_header"].get("msg_id") == request:
                return message

    def until_idle(self, request):
        published = []
        while (message := self.next("iopub", request))["content"] != {"execution_state": "idle"}:
            published.append((message["msg_type"], message["content"]))
        return published

    def finish(self, request, channel="shell"):
        published = self.until_idle(request)
        return Exchange(self.next(channel, request)["content"], published)

    def ask(self, kind, channel="shell", **content):
        exchange = self.finish(self.send(kind, channel, **content), channel)
        assert exchange.published.pop(0) == ("status", {"execution_state": "busy"})
        return exchange

    def run(self, code, **options):
        return self.ask("execute_request", code=code, **{"allow_stdin": False, **options})

    def begin(self, code, **options):
        """Returns once the cell is running, which also shows that output arrives during work."""
        request = self.client.execute(f"print('begun')\n{code}", **{"allow_stdin": False, **options})
        while self.next("iopub", request)["msg_type"] != "stream":
            pass
        return request


@pytest.fixture
def binary():
    return Path(os.environ.get("SBX", Path(__file__).parents[2] / "target/debug/sbx")).resolve()


@pytest.fixture
def sbx(binary, tmp_path, monkeypatch):
    """Runs the binary, in an empty home."""
    for name in list(os.environ):
        if name.startswith(("XDG_", "JUPYTER_", "JPY_", "SBX_")) or name == "NO_COLOR":
            monkeypatch.delenv(name)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.chdir(tmp_path)

    def run(*words):
        return subprocess.run([binary, *words], capture_output=True, text=True, timeout=PATIENCE, check=False)

    return run


@pytest.fixture
def start(sbx, tmp_path, monkeypatch):
    """Starts a kernel, with options for its installation and for its manager."""
    kernels = []
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path / "share/jupyter"))

    def start(*options, key=b"a key", **settings):
        assert sbx(*options, "kernel", "--install", "--prefix", tmp_path).returncode == 0
        manager = KernelManager(kernel_name="sbx", **settings)
        manager.session.key = key
        manager.start_kernel()
        kernels.append(Kernel(manager))
        return kernels[-1]

    yield start
    for kernel in kernels:
        kernel.client.stop_channels()
        kernel.manager.shutdown_kernel(now=True)


@pytest.fixture
def kernel(start):
    return start()
