"""The same calls on a server that the test starts on loopback."""

import os
import secrets
import socket
import subprocess
import time

import pytest

import orleanslifetime as ol
from orleanslifetime._program import find_program

TOKEN = secrets.token_hex(24)
TIMES = [3.0, 7.0, 12.0, 18.0, 40.0]


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def wait_until_ready(process, port):
    deadline = time.monotonic() + 60
    while process.poll() is None and time.monotonic() < deadline:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                probe.sendall(b"GET /health/ready HTTP/1.0\r\n\r\n")
                if b" 200 " in probe.recv(64):
                    return
        time.sleep(0.1)
    pytest.fail("The server did not start.")


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    port = free_port()
    url = f"http://127.0.0.1:{port}"
    command = [find_program(), "serve", "--urls", url, "--state", tmp_path_factory.mktemp("server")]
    command += ["--silo-port", str(free_port()), "--gateway-port", "0"]
    with subprocess.Popen(command, env={**os.environ, "LIFETIME_TOKEN": TOKEN}) as process:
        try:
            wait_until_ready(process, port)
            yield url
        finally:
            process.kill()


def test_a_fit_is_the_same_there_as_here(server, monkeypatch):
    monkeypatch.setenv("LIFETIME_TOKEN_FILE", "overruled by the keyword")
    options = {"interval": "percentile", "outer": 199, "seed": 7}
    there = ol.fit(TIMES, "exponential", server=server, token=TOKEN, **options)

    assert there.estimates["rate"] == pytest.approx(5 / 80)
    assert there.raw == ol.fit(TIMES, "exponential", **options).raw
    assert "LIFETIME_TOKEN" not in os.environ


def test_a_study_is_kept_there(server, tmp_path, monkeypatch):
    monkeypatch.setenv("LIFETIME_TOKEN", TOKEN)
    study = ol.study(
        model="exponential", truth={"rate": 1}, sample_sizes=10, replicas=20, server=server
    )

    assert len(study.rows()) == 20
    assert not (tmp_path / "state").exists()


def test_a_wrong_token_is_refused(server):
    with pytest.raises(ol.LifetimeError, match="token"):
        ol.fit(TIMES, "exponential", interval="percentile", server=server, token="wrong" * 8)
