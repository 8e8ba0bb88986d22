"""Twenty users at once on a real server, while a catalog is being read."""

import io
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlencode
from urllib.request import Request, urlopen

from werkzeug.datastructures import FileStorage
from werkzeug.test import encode_multipart

import gearcat
from tests.conftest import CONVEYOR, SAMPLES
from tests.workbench import served

USERS, SELECTIONS = 20, 5


def fetched(request):
    with urlopen(request, timeout=600) as answer:  # raises on any error status
        return answer.url, answer.read()


def test_twenty_users_during_an_ingest_get_no_error_and_lose_no_quote(store):
    with served(store) as address:
        catalog = FileStorage(io.BytesIO((SAMPLES / "catalogs" / "rossi-g.txt").read_bytes()), "rossi-g.txt")
        boundary, body = encode_multipart({"files": catalog})
        kind = {"Content-Type": f"multipart/form-data; boundary={boundary}"}
        progress_url, _ = fetched(Request(f"{address}/catalogs/upload", body, kind))

        def is_done():
            return b'data-state="done"' in fetched(progress_url)[1]

        def user(number):
            duty = urlencode(CONVEYOR | {"reference": f"Q-{number}"})
            for _ in range(SELECTIONS):
                assert b"CKZNK1C31,5I-/L-/M1/F1/W03" in fetched(f"{address}/select?{duty}")[1]
            was_during_ingest = not is_done()
            pack = zipfile.ZipFile(io.BytesIO(fetched(Request(f"{address}/quotes", duty.encode()))[1]))
            (result,) = (name for name in pack.namelist() if name.endswith("selection.json"))
            assert f'"reference": "Q-{number}"'.encode() in pack.read(result)
            return was_during_ingest

        with ThreadPoolExecutor(USERS) as users:
            assert any(list(users.map(user, range(USERS))))
        for _ in range(600):
            if is_done():
                break
            time.sleep(0.5)
    assert sorted(record.reference for record in gearcat.list_quotes()) == sorted(f"Q-{n}" for n in range(USERS))
    assert "rossi-g" in {edition.catalog for edition in gearcat.list_editions()}
