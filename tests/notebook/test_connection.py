"""Signatures, addresses and connection files."""

import json
import os
import socket
import sys
from pathlib import Path

import pytest
from jupyter_client.session import Session


def test_only_whole_signed_and_fresh_messages_run(kernel):
    kernel.run("runs = 0")
    session = kernel.client.session

    def frames(signer):
        return signer.serialize(signer.msg("execute_request", {"code": "runs += 1"}))

    good, not_json = frames(session), [b"{", b"{}", b"{}", b"[]"]
    for message in [
        frames(Session(key=b"another key")),
        frames(Session(key=b"")),
        [*frames(session)[:-1], b'{"code": "runs += 10"}'],
        frames(session)[:-1],
        frames(session)[1:],
        [b""],
        [good[0], session.sign(not_json), *not_json],
        good,
        good,
        [good[0], good[1].upper(), *good[2:]],
    ]:
        kernel.client.shell_channel.socket.send_multipart(message)
    assert kernel.run("runs").result() == "1"

    stranger = Session(key=b"another key")
    stranger.send(kernel.client.control_channel.socket, "shutdown_request", {"restart": False})
    kernel.ask("kernel_info_request", "control")
    assert kernel.run("runs").result() == "1"


def test_an_empty_key_turns_signatures_off(start):
    assert start(key=b"").run("1 + 1").result() == "2"


def test_a_client_may_come_back_under_its_old_name(kernel):
    session = kernel.client.session
    for _ in range(5):
        with kernel.manager.connect_shell(identity=b"browser") as shell:
            session.send(shell, "kernel_info_request", {})
            assert shell.poll(1000 * kernel.patience)
            assert session.recv(shell)[1]["msg_type"] == "kernel_info_reply"


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("transport", ["tcp", "ipc"])
def test_it_listens_only_where_the_file_says(start, transport):
    kernel = start(transport=transport)
    process = Path(f"/proc/{kernel.process.pid}")
    held = {os.path.basename(os.path.realpath(link)) for link in (process / "fd").iterdir()}
    rows = [row.split() for table in process.glob("net/tcp*") for row in table.read_text().splitlines()[1:]]
    listening = {row[1] for row in rows if row[3] == "0A" and f"socket:[{row[9]}]" in held}
    assert listening == {f"0100007F:{port:04X}" for port in kernel.manager.ports if transport == "tcp"}


def test_bad_files_and_taken_ports_are_explained(sbx):
    def complaint(text):
        Path("connection.json").write_text(text)
        outcome = sbx("kernel", "-f", "connection.json")
        assert outcome.returncode == 2
        return outcome.stderr

    assert "cannot read 'absent.json'" in sbx("kernel", "absent.json").stderr
    assert "cannot use the connection file 'connection.json': EOF" in complaint("{")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        ports = {f"{name}_port": port for name in ["shell", "control", "stdin", "iopub", "hb"]}
        fields = {"ip": "127.0.0.1", "key": "k", **ports}
        assert f"cannot listen on tcp://127.0.0.1:{port}: Address already in use" in complaint(json.dumps(fields))
        assert "'hmac-md4' is not supported" in complaint(json.dumps({**fields, "signature_scheme": "hmac-md4"}))
