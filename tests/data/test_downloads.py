"""Every download here goes to a server that the test runs on this computer."""

import email.utils
import gzip
import json
import os
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qs, quote, urlsplit

import pandas as pd
import pytest

from fclib import data
from fclib.cli import main
from fclib.data import catalogue, panels, web
from fclib.replication import store

FRED = b"observation_date,INDPRO\n1990-01-01,1.5\n1990-02-01,.\n1990-03-01,2\n"
PANEL_FOLDER = Path(os.environ.get("FCLIB_DATA", "."))


@pytest.fixture
def server(monkeypatch, tmp_path):
    """Answers from its list ``replies``, and then by calling ``otherwise`` with the path."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            http.paths.append(self.path)
            status, body, headers = (
                http.replies.pop(0) if http.replies else http.otherwise(self.path)
            )
            if status == "silence":
                threading.Event().wait(0.6)
                return
            self.send_response(status)
            for name, value in ({"Content-Length": len(body)} | headers).items():
                self.send_header(name, str(value))
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as http:
        http.replies, http.paths, http.waits, http.otherwise = [], [], [], lambda _: (404, b"", {})
        for service in web.SERVICES:
            monkeypatch.setenv(f"FCLIB_{service}_URL", f"http://127.0.0.1:{http.server_port}")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setenv("FCLIB_DATA", str(tmp_path))
        monkeypatch.setattr(web.time, "sleep", http.waits.append)
        threading.Thread(target=http.serve_forever, args=(0.01,), daemon=True).start()
        yield http
        http.shutdown()


def dbnomics(series, page=10):
    """Serve these series, by code, a page at a time."""
    documents = [
        {
            "series_code": code,
            "period": s.index.astype(str).tolist(),
            "value": [v if v == v else "NA" for v in s],
        }
        for code, s in series.items()
    ]

    def reply(path):
        offset = int(parse_qs(urlsplit(path).query)["offset"][0])
        body = {
            "errors": None,
            "series": {"docs": documents[offset : offset + page], "num_found": len(documents)},
        }
        return 200, json.dumps(body).encode(), {}

    return reply


def months(end):
    return pd.Series([1.0, 2.0], pd.period_range(end=end, periods=2, freq="M"))


def test_fred(server):
    server.replies = [(200, FRED, {})]
    assert data.fred("INDPRO")["INDPRO"].fillna(0).tolist() == [1.5, 0, 2]
    assert server.paths == ["/graph/fredgraph.csv?id=INDPRO"]


def test_a_redirect_to_a_compressed_reply(server):
    server.replies = [
        (301, b"", {"Location": "/moved"}),
        (200, gzip.compress(FRED), {"Content-Encoding": "gzip"}),
    ]
    assert len(data.fred("INDPRO")) == 3


def test_a_mistyped_mirror_is_named_and_not_retried(server, monkeypatch):
    monkeypatch.setenv("FCLIB_FRED_URL", "mirror")  # no scheme, so no request is made
    with pytest.raises(OSError, match="FCLIB_"):
        data.fred("INDPRO")
    assert not server.waits


def test_a_folder_that_cannot_be_written(server, monkeypatch, tmp_path):
    (tmp_path / "file").touch()
    monkeypatch.setenv("FCLIB_DATA", str(tmp_path / "file"))
    monkeypatch.setitem(panels.SOURCES, "uk_annual", [lambda: months("2001-02").to_frame()])
    with pytest.raises(OSError, match="Set FCLIB_DATA"):
        data.download("uk_annual")


def test_oecd_asks_once_for_all_countries(server):
    body = b"DATAFLOW,REF_AREA,FREQ,TIME_PERIOD,OBS_VALUE\n"
    body += b"d,DEU,M,2020-02,4\nd,CAN,M,2020-01,1\nd,DEU,M,2020-01,3\nd,CAN,M,2020-02,\n"
    server.otherwise = lambda _: (200, body, {})
    assert data.oecd(["CAN", "DEU"], adjusted=False).fillna(0).to_numpy().tolist() == [
        [1, 3],
        [0, 4],
    ]
    assert server.paths == [
        "/data/OECD.SDD.STES,DSD_STES@DF_INDSERV,/CAN+DEU.M.PRVM.IX.BTE.N._Z._Z.N?format=csvfile"
    ]
    assert list(data.oecd(["deu", "DEU"])) == ["DEU"]
    with pytest.raises(OSError, match="no monthly index for CHE"):
        data.oecd(["CAN", "CHE"])


def test_dbnomics_follows_pages_and_warns_of_a_closed_database(server):
    server.otherwise = dbnomics({f"s{i}": months("2001-02") for i in range(5)}, page=2)
    with pytest.warns(UserWarning, match="ends in 2001-02"):
        assert list(data.dbnomics("A/B/C")) == ["s0", "s1", "s2", "s3", "s4"]
    assert len(server.paths) == 3


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (b'{"errors": [{"message": "No such series"}]}', "No such series"),
        (b'{"series": {"docs": [], "num_found": 3}}', "too few"),
        (b"<html>", "something other"),
    ],
)
def test_dbnomics_errors(server, body, message):
    server.replies = [(200, body, {})]
    with pytest.raises(OSError, match=message):
        data.dbnomics("A/B/C")


def test_passing_faults_are_retried_after_the_pause_that_is_asked_for(server):
    soon = email.utils.formatdate(time.time() + 30, usegmt=True)
    cut_short = (200, FRED[:40], {"Content-Length": len(FRED)})
    server.replies = [
        (429, b"", {"Retry-After": 7}),
        (503, b"", {"Retry-After": soon}),
        cut_short,
        (200, FRED, {}),
    ]
    assert len(data.fred("INDPRO")) == 3
    assert server.waits == pytest.approx([7, 30, 8], abs=3)


@pytest.mark.parametrize(
    ("reply", "requests", "message"),
    [
        ((500, b"", {}), 4, "failed 4 times"),
        (("silence", b"", {}), 4, "Timeout"),
        ((429, b"", {"Retry-After": 3600}), 1, "again in 60 minutes"),
        ((429, b"", {}), 4, "Wait an hour"),
        ((404, b"", {}), 1, "Check the name"),
        ((404, b"NoRecordsFound", {}), 1, "NoRecordsFound"),
        ((404, b'{"message": "No such dataset"}', {}), 1, r"\(No such dataset\)"),
        ((403, b"", {}), 1, "another network"),
        ((302, b"", {"Location": "/again"}), 31, "sign in"),
        ((200, b"<html>Sign in</html>", {}), 1, "web page"),
        ((200, b"x" * 20_000, {"Content-Length": 10**9}), 1, "too large"),
    ],
)
def test_retries_are_bounded(server, monkeypatch, reply, requests, message):
    monkeypatch.setattr(web, "TIMEOUT", 0.2 if reply[0] == "silence" else 20)
    server.otherwise = lambda _: reply
    with pytest.raises(OSError, match=message):
        data.fred("INDPRO")
    assert len(server.paths) == requests


def test_sources_are_tried_in_order_and_a_failure_spares_the_old_panel(server, tmp_path, capsys):
    old = tmp_path / "oecd_monthly_2024.csv"
    old.write_text("old")
    stale = dbnomics({f"{c}.PRINTO01.IXOBSA.M": months("2019-01") for c in panels.OECD.split()}, 99)
    server.otherwise = lambda path: (
        stale(path) if path.startswith("/series") else (200, b"changed", {})
    )
    assert main(["data", "download", "oecd_monthly_2024"]) == 0 and not server.paths
    assert main(["data", "download", "oecd_monthly_2024", "--force"]) == 1
    message = capsys.readouterr().err
    assert message.index("ends in 2019-01") < message.index("checksum")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_panel_from_dbnomics(server):
    codes = [f"M.{pair[:2]}.AIP_IX" for pair in panels.IMF.split()]
    server.otherwise = dbnomics({code: i * months("2023-12") for i, code in enumerate(codes[::-1])})
    data.download("imf_unadjusted_monthly")
    assert data.load("imf_unadjusted_monthly").loc["2023-12", ["AUT", "TUN"]].tolist() == [32, 0]
    assert data.listing().loc["imf_unadjusted_monthly", "status"] == "differs"


@pytest.mark.parametrize("oecd_on_dbnomics", [True, False])
def test_the_originals_give_the_panels_byte_for_byte(server, tmp_path, oecd_on_dbnomics):
    originals = PANEL_FOLDER.parent / "originals"
    if not originals.is_dir():
        pytest.skip("needs the sources' files, in originals/ beside FCLIB_DATA")
    files = {catalogue.checksum(path): path.read_bytes() for path in originals.iterdir()}
    pinned = {
        f"/{commit}/{quote(path)}": files[digest] for commit, path, digest in panels.PINNED.values()
    }
    imf, oecd = (
        data.read(PANEL_FOLDER / f"{name}.csv")
        for name in ("imf_unadjusted_monthly", "oecd_monthly_2024")
    )
    routes = {
        "/series/IMF/IFS/": dbnomics({f"M.{p[:2]}.AIP_IX": imf[p[3:]] for p in panels.IMF.split()})
    }
    if oecd_on_dbnomics:
        routes["/series/OECD/MEI/"] = dbnomics({f"{c}.PRINTO01.IXOBSA.M": oecd[c] for c in oecd})

    def reply(path):
        served = [route(path) for start, route in routes.items() if path.startswith(start)]
        return (
            served[0] if served else (200, pinned[path], {}) if path in pinned else (404, b"", {})
        )

    server.otherwise = reply
    assert main(["data", "download"]) == 0
    for name in catalogue.PANELS:
        assert (tmp_path / f"{name}.csv").read_bytes() == (
            PANEL_FOLDER / f"{name}.csv"
        ).read_bytes(), name
    assert set(data.listing()["status"]) == {"sample", "as recorded"}


def test_the_listing_knows_the_panels_behind_the_recorded_results():
    used = [
        item
        for run in store.RECORDED.glob("*/run.json")
        for item in json.loads(run.read_text())["data"].items()
    ]
    assert {item for item in used if item[0] in catalogue.PANELS} <= set(
        catalogue.RECORDED_CHECKSUMS.items()
    )
    assert any(name in catalogue.PANELS for name, _ in used)
