"""Safe defaults, tokens, CORS and the log."""

import shutil
from dataclasses import fields

import pytest

from sparqlfolk.server.settings import Settings
from tests.server.servers import Server, eventually

INSERT = "INSERT DATA { <x:s> <x:p> 1 }"
TOKEN = "s3cr3t/t0ken"
WRITES = [
    ("POST", "/update", "application/sparql-update", INSERT),
    ("POST", "/sparql", "application/x-www-form-urlencoded", f"update={INSERT}"),
    ("PUT", "/store?default", "text/turtle", "<x:s> <x:p> 1 ."),
    ("POST", "/store", "text/plain", "<x:s> <x:p> <x:o> ."),
    ("DELETE", "/store", "text/plain", ""),
    ("POST", "/load", "text/plain", "<x:s> <x:p> 1 ."),
    ("POST", "/api/views", "text/plain", '{"refresh": null}'),
]


def statuses(server, **headers):
    """Of each kind of write, without the client's token."""
    with server.client() as http:
        http.headers.pop("Authorization", None)
        return {
            http.request(
                method, path, content=body, headers={"Content-Type": kind, **headers}
            ).status_code
            for method, path, kind, body in WRITES
        }


@pytest.fixture(scope="module")
def guarded(tmp_path_factory):
    options = ("--public-url", "https://folk.example/kb/")
    store = tmp_path_factory.mktemp("guarded") / "store"
    with Server(store, *options, token=TOKEN, environment={"SPARQLFOLK_CORS": "1"}) as server:
        yield server


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://elsewhere.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Host": "rebound.example"},
    ],
    ids=str,
)
def test_another_origin_cannot_write(headers, server):
    assert statuses(server, **headers) == {403}
    assert not server.ask("?s ?p ?o")


def test_the_servers_own_pages_can_write(server):
    assert statuses(server, Origin=server.url) <= {200, 201, 204}


@pytest.mark.parametrize(
    ("host", "status"),
    [
        ("localhost:1", 200),
        ("[::1]", 200),
        ("127.0.0.1.rebound.example", 403),
        ("a@localhost", 400),
        ("[", 400),
    ],
)
def test_only_loopback_names_are_answered(host, status, server):
    assert server.query("ASK {}", headers={"Host": host}).status_code == status


def test_other_origins_cannot_read_unless_switched_on(server, guarded):
    origin = {"Origin": "http://elsewhere.example"}
    asking = origin | {"Access-Control-Request-Method": "POST"}
    assert "Access-Control-Allow-Origin" not in server.query("ASK {}", headers=origin).headers
    assert server.http.options("/sparql", headers=asking).status_code == 403
    assert guarded.query("ASK {}", headers=origin).headers["Access-Control-Allow-Origin"] == "*"
    assert guarded.http.options("/sparql", headers=asking).status_code == 204
    assert guarded.http.options("/update", headers=asking).status_code == 403
    assert guarded.update(INSERT, headers=origin).status_code == 403


def test_with_a_token_only_its_holder_writes(guarded, cli, monkeypatch):
    assert statuses(guarded) == statuses(guarded, Authorization="Bearer s3cr3t") == {401}
    assert guarded.http.get("/backup", headers={"Authorization": ""}).status_code == 401
    assert guarded.query("ASK {}", headers={"Authorization": ""}).status_code == 200
    assert guarded.update(INSERT, auth=("anyone", TOKEN)).status_code == 204
    assert guarded.http.get("/health").json()["tokenRequired"]
    assert "SPARQLFOLK_TOKEN" in cli("update", guarded.url, INSERT, ok=False).stderr
    monkeypatch.setenv("SPARQLFOLK_TOKEN", TOKEN)
    cli("update", guarded.url, INSERT)


def test_behind_a_proxy_the_public_address_counts(guarded):
    proxied = {"Host": "folk.example", "Origin": "https://folk.example"}
    assert guarded.update(INSERT, headers=proxied).status_code == 204
    assert guarded.select("SELECT (<a> AS ?x) {}") == [("https://folk.example/kb/a",)]


def test_the_log_has_each_request_and_no_token(guarded):
    guarded.http.get(f"/health?token={TOKEN}", auth=("me", TOKEN))
    guarded.http.get(f"/{TOKEN}/%0Aforged")
    eventually(lambda: "GET /[token]/%0Aforged 404" in guarded.log)
    assert "GET /health 200" in guarded.log
    assert "t0ken" not in guarded.log + guarded.http.get("/metrics").text


@pytest.mark.parametrize(
    ("host", "needed"),
    [
        ("127.0.0.1", False),
        ("::1", False),
        ("localhost", False),
        ("0.0.0.0", True),
        ("::", True),
        ("folk.example", True),
    ],
)
def test_writes_need_a_token_on_any_other_address(host, needed):
    unset = dict.fromkeys(field.name for field in fields(Settings))
    assert Settings(**unset | {"host": host}).needs_token == needed


def test_a_public_server_without_a_token_takes_no_writes(tmp_path):
    with Server(tmp_path / "store", "--public-url", "https://folk.example") as public:
        assert statuses(public) == statuses(public, Authorization="Bearer x") == {403}


def test_a_read_only_server_only_reads(club_directory, cli, tmp_path):
    store = shutil.copytree(club_directory, tmp_path / "store")
    with Server(store, "--read-only", "--union-default-graph", "--log", tmp_path / "log") as server:
        assert statuses(server) == {403}
        assert server.ask("?resource nao:hasTag ?tag")
        assert "SPARQL11Update" not in server.http.get("/sparql").text
        cli("backup", server.url, tmp_path / "copy")
    assert "POST /update 403" in (tmp_path / "log").read_text()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--read-only",), "No store at"),
        (("--peer", "s3cr3t"), "NAME=TOKEN"),
        (("--peer", "ann=s3cr3t", "--token", "s3cr3t"), "of its own"),
        (("--token", ""), "A token is"),
        (("--public-url", "folk.example"), "must look like"),
    ],
)
def test_a_wrong_setting_is_refused(options, message, tmp_path):
    with pytest.raises(AssertionError, match=message) as refused:
        Server(tmp_path / "store", *options)
    assert "s3cr3t" not in str(refused.value) and "Traceback" not in str(refused.value)
    assert not (tmp_path / "store").exists()


def test_a_port_or_a_store_in_use_is_refused(server, tmp_path):
    with pytest.raises(AssertionError, match="Cannot listen on"):
        Server(tmp_path / "store", "--port", server.http.base_url.port)
    with pytest.raises(AssertionError, match=f"locked by the server at {server.url}"):
        Server(server.store)
    assert not server.ask("?s ?p ?o")
