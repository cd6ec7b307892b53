"""A stand-in for Yahoo on loopback, for the real yfinance to talk to."""

import json
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, unquote, urlsplit

import numpy as np
import pandas as pd
import pytest
import yfinance
from curl_cffi import requests

ZONE = "America/New_York"
# How long a request waits for a silent server, in seconds.
PATIENCE = 0.05


def prices():
    days = pd.date_range("2005-01-01", "2020-12-31", freq="B")
    steps = np.random.default_rng(0).standard_normal(len(days)) / 100
    return pd.Series(100 * np.exp(steps.cumsum()), days)


def chart(symbol, query, null):
    assert query["interval"] == ["1d"]
    close = prices()
    if symbol == "PENCE":
        close["2015-06-10"] *= 100
    stamps = (close.index + pd.Timedelta("9.5h")).tz_localize(ZONE).as_unit("s").astype("int64")
    first, last = (int(query.get(key, [0])[0]) for key in ("period1", "period2"))
    wanted = (stamps >= first) & (stamps < last)
    adjusted = [None if null else value for value in close[wanted]]
    raw = [value and value + 5 for value in adjusted]
    quote = dict.fromkeys(("open", "high", "low", "close", "volume"), raw) if raw else {}
    meta = {
        "symbol": symbol, "currency": "USD", "instrumentType": "EQUITY",
        "exchangeTimezoneName": ZONE, "validRanges": ["1d", "max"],
    }  # fmt: skip
    result = {"meta": meta, "indicators": {"quote": [quote], "adjclose": [{"adjclose": adjusted}]}}
    if adjusted:
        result["timestamp"] = stamps[wanted].tolist()
    return {"chart": {"result": [result], "error": None}}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        url, mode = urlsplit(self.path), self.server.mode
        symbol = unquote(url.path.rsplit("/", 1)[-1])
        self.server.paths.append(url.path)
        if mode == "no network":
            self.close_connection = True
            return
        if mode == "silent":
            time.sleep(2 * PATIENCE)
            return
        query = parse_qs(url.query)
        first, last = (int(query.get(key, [0])[0]) for key in ("period1", "period2"))
        if last - first > 100 * 365.25 * 86400:
            reason = "Only 100 years worth of day granularity data are allowed to be fetched."
            error = {"code": "Unprocessable Entity", "description": reason}
            status, body = 422, json.dumps({"chart": {"result": None, "error": error}})
        elif mode == "rate limit" or symbol == self.server.limited:
            status, body = 429, "Too Many Requests"
        elif "/finance/" not in url.path:
            status, body = 200, "crumb"
        elif mode == "outage":
            status, body = 503, "<html><h1>Will be right back...</h1></html>"
        elif mode == "empty":
            status, body = 200, ""
        elif mode == "unknown" or symbol == "NOPE" or "/chart/" not in url.path:
            error = {"code": "Not Found", "description": "No data found, symbol may be delisted"}
            status, body = 404, json.dumps({"chart": {"result": None, "error": error}})
        else:
            status, body = 200, json.dumps(chart(symbol, query, mode == "null"))
        self.send_response(status)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *_):
        pass


@contextmanager
def stand_in():
    """Yield the server, whose ``mode`` picks a failure. No request leaves the machine."""
    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    server.mode, server.paths, server.limited = "working", [], "LIMITED"
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()

    class Redirected(requests.Session):
        def request(self, method, url, **options):
            parts = urlsplit(url)._replace(scheme="http", netloc=f"127.0.0.1:{server.server_port}")
            if server.mode == "silent":
                options["timeout"] = PATIENCE
            return super().request(method, parts.geturl(), **options)

    with pytest.MonkeyPatch.context() as patch:
        # Every module of yfinance makes its sessions through this one class.
        patch.setattr(yfinance._http._backend, "Session", Redirected)
        yfinance.data.YfData(session=Redirected())
        try:
            yield server
        finally:
            server.shutdown()
            server.server_close()
