"""Installing, interrupting and ending the kernel."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from jupyter_client.kernelspec import KernelSpecManager


@pytest.mark.parametrize("variable", ["HOME", "XDG_DATA_HOME", "JUPYTER_DATA_DIR"])
def test_jupyter_finds_the_installed_kernel(sbx, binary, tmp_path, monkeypatch, variable):
    monkeypatch.setenv(variable, str(tmp_path / "elsewhere"))
    said = sbx("kernel", "--install").stdout
    specification = KernelSpecManager().get_kernel_spec("sbx")
    assert specification.argv == [str(binary), "kernel", "{connection_file}"]
    assert Path(specification.resource_dir).is_relative_to(tmp_path) and specification.resource_dir in said


def test_a_folder_that_cannot_be_written_is_named(sbx, tmp_path):
    (tmp_path / "file").touch()
    outcome = sbx("kernel", "--install", "--prefix", "file")
    assert outcome.returncode == 2 and "cannot write to 'file/share/jupyter/kernels/sbx'" in outcome.stderr


def test_options_are_carried_along(start, tmp_path):
    kernel = start("--threads", "1", "--memory", "300M")
    assert "--threads=1" in json.loads((tmp_path / "share/jupyter/kernels/sbx/kernel.json").read_text())["argv"]
    assert "300 MB" in kernel.run("[0] * 10^8").reply["evalue"]


def test_the_startup_file_runs_with_the_first_cell(start, tmp_path):
    (tmp_path / ".config/sbx").mkdir(parents=True)
    (tmp_path / ".config/sbx/init.sbx").write_text("kept = 2^5\n1/0\n")
    kernel = start()
    first, second = kernel.run("kept"), kernel.run("kept")
    assert "init.sbx:2" in first.text("stderr") and not second.text("stderr")
    assert (first.result(), first.reply["execution_count"]) == ("32", 1)
    assert start("--no-startup").run("kept").reply["ename"] == "NameError"


@pytest.mark.parametrize("way", ["signal", "message"])
def test_an_interrupt_keeps_the_variables(kernel, way):
    def interrupt():
        if way == "signal":
            kernel.manager.interrupt_kernel()
        else:
            assert kernel.next("control", kernel.send("interrupt_request", "control"))["content"] == {"status": "ok"}

    kernel.run("import time; kept = 7; B = BooleanPolynomialRing(60, 'x')")
    kernel.run("hard = [B.random_element(degree=2, terms=200) for i in range(60)]")
    for work in ["while True: pass", "while True: print(1)", "time.sleep(999)", "solve_sat(hard, solver='splr')"]:
        request = kernel.begin(work)
        interrupt()
        assert kernel.finish(request).reply["ename"] == "KeyboardInterrupt", work
    request = kernel.client.execute("input()")
    kernel.next("stdin", request)
    interrupt()
    assert kernel.finish(request).reply["ename"] == "KeyboardInterrupt"
    assert kernel.run("kept").result() == "7"


def test_an_interrupt_while_idle_is_forgotten(kernel):
    kernel.ask("interrupt_request", "control")
    assert kernel.run("sum(i for i in range(1000))").result() == "499500"


def test_heartbeat_and_control_answer_during_work(kernel):
    kernel.begin("while True: pass")
    with kernel.manager.connect_hb() as socket:
        socket.send(b"ping")
        assert socket.poll(1000 * kernel.patience) and socket.recv() == b"ping"
    assert kernel.ask("kernel_info_request", "control").reply["status"] == "ok"


@pytest.mark.parametrize("handler", ["raise", "pass"])
def test_shutdown_during_work(kernel, handler):
    kernel.begin(f"while True:\n  try:\n    while True: pass\n  except KeyboardInterrupt: {handler}")
    assert kernel.ask("shutdown_request", "control", restart=True).reply == {"status": "ok", "restart": True}
    assert kernel.process.wait(kernel.patience) == 0


@pytest.mark.parametrize("transport", ["tcp", "ipc"])
def test_a_restart_forgets_the_variables(start, transport):
    kernel = start(transport=transport)
    kernel.begin("kept = 1\nwhile True: pass")
    kernel.manager.restart_kernel()
    kernel.client.wait_for_ready(kernel.patience)
    reply = kernel.run("kept").reply
    assert (reply["ename"], reply["execution_count"]) == ("NameError", 1)


def test_only_a_bare_exit_ends_the_kernel(kernel):
    reply = kernel.run("import sys; sys.exit(3)").reply
    assert (reply["ename"], reply["evalue"]) == ("SystemExit", "3")
    assert kernel.run("exit()").reply["payload"] == [{"source": "ask_exit", "keepkernel": False}]
    assert kernel.process.wait(kernel.patience) == 0


def test_the_kernel_ends_with_its_jupyter(kernel):
    jupyter = (
        "import os, jupyter_client\n"
        "manager, client = jupyter_client.manager.start_new_kernel(kernel_name='sbx')\n"
        "client.execute('import time; time.sleep(999)')\n"
        "os._exit(7)"
    )
    # The kernel inherits the pipe, whose end therefore comes only with the kernel's.
    ended = subprocess.run(
        [sys.executable, "-c", jupyter], stderr=subprocess.PIPE, timeout=kernel.patience, check=False
    )
    assert ended.returncode == 7
