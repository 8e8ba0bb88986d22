"""Who the workbench lets in."""

import socket
from urllib.error import HTTPError
from urllib.request import Request, urlopen

import pytest

import gearcat
from gearcat.schemas.style import Style
from gearcat.web.app import create_app
from gearcat.web.guards import Guards
from gearcat.web.shared import Bench
from tests.conftest import CONVEYOR
from tests.workbench import served

PASSWORD = "a long pässword"


@pytest.mark.parametrize(
    ("host", "status"),
    [("localhost:8765", 200), ("127.0.0.1", 200), ("[::1]:80", 200), ("shop.example", 400), ("192.0.2.7", 400),
     ("localhost.shop.example", 400), ("shop.example@localhost", 400), ("[", 400)],
)  # fmt: skip
def test_only_its_own_names_are_served(client, host, status):
    assert client.get("/catalogs", environ_overrides={"HTTP_HOST": host}).status_code == status


@pytest.mark.parametrize(
    "headers",
    [{"Origin": "https://shop.example"}, {"Origin": "null"}, {"Origin": "http://localhost:9"},
     {"Referer": "https://shop.example/localhost"}, {"Sec-Fetch-Site": "cross-site"}, {"Sec-Fetch-Site": "same-site"}],
)  # fmt: skip
def test_a_form_from_another_site_changes_nothing(client, store, headers):
    assert client.post("/quotes", data=CONVEYOR, headers=headers).status_code == 403
    assert gearcat.list_quotes() == []


def test_its_own_form_is_taken(client, store):
    headers = {"Origin": "http://localhost", "Sec-Fetch-Site": "same-origin"}
    assert client.post("/quotes", data=CONVEYOR, headers=headers, follow_redirects=True).status_code == 200
    assert len(gearcat.list_quotes()) == 1


@pytest.mark.floors
def test_with_a_password_every_address_demands_it(tmp_path):
    app = create_app(Bench(tmp_path / "store.db", Style()), Guards(PASSWORD, ["Bench.example"]))
    client = app.test_client()
    for path in ("/", "/catalogs", "/static/base.css", "/no-such-page"):
        assert client.get(path).status_code == client.get(path, auth=("sales", "wrong")).status_code == 401
    for host, status in (("bench.example", 200), ("192.0.2.7:8765", 200), ("shop.example", 400)):
        assert client.get("/catalogs", auth=("sales", PASSWORD), headers={"Host": host}).status_code == status


@pytest.mark.parametrize("options", [("--host", "0.0.0.0"), ("--name", "bench.example")])
def test_beyond_loopback_it_does_not_start_without_a_password(cli, monkeypatch, options):
    monkeypatch.setenv("GEARCAT_PASSWORD", "short")
    assert cli("serve", "--port", "0", *options).refused("needs a password")


def test_a_port_that_is_taken_gets_one_line(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert cli("serve", "--port", taken.getsockname()[1]).refused("Cannot listen")


@pytest.mark.floors
def test_the_server_listens_on_loopback_and_serves_no_file_by_its_path(store):
    with served(store) as address:
        assert address.startswith("http://127.0.0.1:")
        with urlopen(f"{address}/static/base.css") as answer:
            assert "default-src 'self'" in answer.headers["Content-Security-Policy"]
        for path in ("/static/../base.html", "/static/..%2fbase.html", f"/static/{store}"):
            with pytest.raises(HTTPError, match="404"):
                urlopen(Request(address + path))
