"""Downloads, against a stand-in for OpenNeuro on the loopback address."""

import hashlib
import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
import yaml

from ictalflow.cli import main
from ictalflow.pipeline.home import workflow_home

SIGNAL = "sub-01/ieeg/sub-01_task-ictal_ieeg.edf"
FILES = {
    "dataset_description.json": b'{"DatasetDOI": "doi:10.18112/openneuro.ds004100.v1.1.3"}',
    SIGNAL: bytes(range(256)) * 400,
}


class StandIn(BaseHTTPRequestHandler):
    def answer(self, body, status=200, **headers):
        self.send_response(status)
        for key, value in {"Content-Length": len(body), **headers}.items():
            self.send_header(key, str(value))
        self.end_headers()
        if self.command != "HEAD":
            self.wfile.write(body)

    def do_POST(self):
        query = json.loads(self.rfile.read(int(self.headers["Content-Length"])))["query"]
        self.server.queries.append(query)
        files = [
            {"filename": name, "urls": [f"{self.server.url}/{name}"], "size": len(body), "id": name}
            for name, body in self.server.files.items()
        ]
        snapshots = [{"id": f"{self.server.name}:{tag}"} for tag in (self.server.tag, "2.0.0")]
        data = {"dataset": {"snapshots": snapshots}, "snapshot": snapshots[0] | {"files": files}}
        self.answer(json.dumps({"data": data}).encode())

    def do_GET(self):
        body = self.server.files[self.path[1:]]
        start = int(self.headers.get("Range", "bytes=0-")[6:].partition("-")[0])
        if self.command == "GET":
            self.server.fetched.append((self.path[1:], start))
        self.answer(body[start:], 206 if start else 200, ETag=f'"{hashlib.md5(body).hexdigest()}"')

    do_HEAD = do_GET

    def log_message(self, *arguments):
        pass


@pytest.fixture
def server(monkeypatch, tmp_path):
    with ThreadingHTTPServer(("127.0.0.1", 0), StandIn) as server:
        server.url = f"http://127.0.0.1:{server.server_port}"
        server.queries, server.fetched = [], []
        server.name, server.tag, server.files = "ds004100", "1.1.3", FILES
        monkeypatch.setattr("openneuro._download.gql_url", server.url)
        monkeypatch.setattr("openneuro._config.CONFIG_PATH", tmp_path / "no-login.json")
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


def test_the_pinned_version_is_fetched_and_resumed(server, tmp_path):
    folder = tmp_path / "data"
    assert main(["download", "ds004100", str(folder)]) == 0
    assert 'tag: "1.1.3"' in server.queries[-1]
    (folder / SIGNAL).write_bytes(FILES[SIGNAL][:5000])
    server.fetched.clear()
    assert main(["download", "ds004100", str(folder)]) == 0
    assert server.fetched == [(SIGNAL, 5000)]
    assert {name: (folder / name).read_bytes() for name in FILES} == FILES


def test_an_unknown_participant_gets_a_message(server, tmp_path, capsys):
    assert main(["download", "ds004100", str(tmp_path / "data"), "--include", "sub-99"]) == 1
    assert "sub-99" in capsys.readouterr().err


def test_one_patient_of_ds003029_comes_with_the_table_that_li2021_reads(server, tmp_path):
    table = yaml.safe_load((workflow_home() / "config/presets/li2021.yaml").read_text())
    wanted = {
        "dataset_description.json": b'{"DatasetDOI": "doi:10.18112/openneuro.ds003029.v1.0.5"}',
        "sub-pt01/ieeg/sub-pt01_task-ictal_ieeg.edf": b"signal",
        table["clinical_table"]: b"workbook",
    }
    server.name, server.tag, server.files = "ds003029", "1.0.5", FILES | wanted
    assert main(["download", "ds003029", str(tmp_path / "data"), "--include", "sub-pt01"]) == 0
    assert {name for name, _ in server.fetched} == set(wanted)
