"""What the docs promise of a hosted server, tried on a real one over loopback."""

import contextlib
import functools
import io
import os
import re
import signal
import subprocess
import sys
import threading
import time
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import psutil
import pytest
import requests
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from benchmarks.protocol_client import Client
from mfb_app.data import fetch_ticker, read_bytes
from mfb_app.data.sources import ticker
from mfb_app.data.sources.files.inspecting import memory_needed
from mfb_app.hosting import memory
from mfb_app.native.worker import CrashError, isolated
from tests.app.data.test_kinds import SMALL
from tests.browser.driver import dashboard
from tests.samples import price_csv

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the memory cap is Linux's")
# Under a cap, and reporting each temporary file. Anything aimed beyond loopback is reported too,
# and stopped before it is sent.
WATCHED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_DATA, (2500 << 20,) * 2)
def watch(event, arguments):
    if event == "open" and arguments[2] & 0o20000000:  # O_TMPFILE
        print("TEMPORARY FILE", flush=True)
    if event in ("socket.connect", "socket.getaddrinfo"):
        host = arguments[1][0] if event == "socket.connect" else arguments[0]
        if host not in ("127.0.0.1", "localhost"):
            print("OUTSIDE", flush=True)
            raise OSError
sys.addaudithook(watch)
from mfb_app.cli import main
sys.exit(main())
"""
MINE = price_csv("Mine").encode()


@pytest.fixture(scope="module")
def server():
    env = {"STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": "4", "MFB_MAX_MEMORY_MB": "1000"}
    with dashboard([sys.executable, "-c", WATCHED], env=env) as running:
        yield running
        assert "Traceback" not in running.log()


@pytest.fixture
def client(server):
    with contextlib.closing(Client(server.url)) as visitor:
        visitor.open("")
        yield visitor


def test_a_large_upload_stays_off_the_disk_and_a_strange_origin_causes_no_request(server, client):
    assert "of Mine" in client.upload("big.csv", MINE + b" " * 2_000_000)
    with pytest.raises(InvalidStatus):
        connect(
            server.url.replace("http", "ws") + "/_stcore/stream", origin="http://example.invalid"
        )
    assert [word for word in ("TEMPORARY FILE", "OUTSIDE") if word in server.log()] == []


def test_an_upload_and_its_report_go_when_the_tab_has_closed(server, client):
    def held():
        return "UploadedFileManager" in requests.get(f"{server.url}/_stcore/metrics").text

    client.upload("mine.csv", MINE)
    client.press("", "Download the report")
    address = client.download("Save it again")
    assert (held(), "Mine" in requests.get(address).text) == (True, True)
    client.close()
    deadline = time.monotonic() + 20
    while (held() or requests.get(address).ok) and time.monotonic() < deadline:
        time.sleep(0.2)
    assert (held(), requests.get(address).status_code) == (False, 404)


def check_that_it_stops_quietly_with_its_workers(server, stop):
    children = psutil.Process(server.process.pid).children()
    server.process.send_signal(stop)
    server.process.wait(30)
    alive = psutil.wait_procs(children, 10)[1]
    assert children
    assert [child for child in alive if child.status() != psutil.STATUS_ZOMBIE] == []
    assert not re.search("Traceback|leaked", server.log())


def test_stray_cells_and_a_broken_workbook_leave_the_server_and_the_series(client):
    for kind in ("ods", "xls", "xlsx"):
        data = (SMALL / f"stray_cell.{kind}").read_bytes()
        assert "log returns of Close (p" in client.upload(f"stray.{kind}", data)
    page = client.upload("broken.xls", (SMALL / "stray_cell.xls").read_bytes()[:2000])
    assert ("is damaged" in page, "log returns of Close (p" in page) == (True, True)


@functools.cache
def commented(rows, kind="parquet", dtype="str", length=400):
    """Values beside five long comments that repeat, which these formats store once."""
    rng, file = np.random.default_rng(0), io.BytesIO()
    comments = pd.Series([letter * length for letter in "abcde"], dtype=dtype)
    comments = comments.take(rng.integers(0, 5, rows)).reset_index(drop=True)
    frame = pd.DataFrame({"value": rng.integers(0, 9, rows), "comment": comments})
    if kind == "parquet":
        frame.to_parquet(file)
    else:
        frame.to_stata(file, version=118, convert_strl=["comment"], write_index=False)
    return file.getvalue()


def uploads_held(server):
    metrics = requests.get(f"{server.url}/_stcore/metrics").text
    return sum(map(int, re.findall(r"UploadedFileManager.*} (\d+)", metrics)))


def test_an_idle_tab_holds_no_more_than_its_share_and_locks_nobody_out(server, client):
    client.upload("mine.csv", MINE)
    huge = b"1.5,2.5\n" * 11_500_000
    for name, data in ("small.parquet", commented(800_000)), ("huge.csv", huge):
        page = client.upload(name, data)
        assert (page.count("one visitor may hold"), "of Mine" in page) == (1, True)
    assert uploads_held(server) < len(huge)
    with contextlib.closing(Client(server.url)) as other:
        assert "WTI" in other.open("")
        assert "of Mine" in other.upload("mine.csv", MINE)


def test_uploads_that_no_page_has_seen_are_bounded_too(client):
    def status(name):
        # The server is busy until it has let go of the tabs that other tests closed.
        for _ in range(20):
            try:
                client.put(name, b" " * 90_000_000)
                return 200
            except requests.HTTPError as refusal:
                if refusal.response.status_code != 503:
                    return refusal.response.status_code
            time.sleep(1)

    assert [status(f"{number}.csv") for number in range(3)] == [200, 200, 413]


def busy(server):
    family = [parent := psutil.Process(server.process.pid), *parent.children()]
    try:
        before = sum(sum(member.cpu_times()[:2]) for member in family)
        time.sleep(0.5)
        return sum(sum(member.cpu_times()[:2]) for member in family) - before > 0.1
    except psutil.NoSuchProcess:
        return True


def test_long_work_stops_when_its_tab_has_closed_and_the_server_when_it_is_told_to():
    long_work = [
        ("model", "ar=60&ma=59"),
        ("model", "find_model=true&afterwards=absolute&draws=9999"),
        ("model", "period=2000&seasonal_means=true"),
        ("p_values", "max_scale=8&wavelet=d10&draws=9999"),
    ]
    # With the usual budget, under which none of them is refused.
    with dashboard() as server:
        for page, query in long_work:
            leaver = Client(server.url)
            leaver.start(page, query)
            time.sleep(1)
            assert busy(server), query
            leaver.close()
            assert not all(busy(server) for _ in range(10)), query
        check_that_it_stops_quietly_with_its_workers(server, signal.SIGTERM)


def test_the_server_works_ahead_for_an_open_tab_and_not_for_a_closed_one(server):
    with contextlib.closing(Client(server.url)) as leaver:
        leaver.open("", query="seed=1")
    # Work ahead would keep it busy for longer than tidying up after the tab does.
    assert sum(busy(server) for _ in range(10)) < 2
    with contextlib.closing(Client(server.url)) as reader:
        reader.open("", query="seed=2")
        time.sleep(1)
        assert any(busy(server) for _ in range(20))


def peak_megabytes(script, *arguments):
    """Of the process and of its largest child, with what the script printed."""
    # A process's own ru_maxrss starts from that of the one that started it.
    ending = (
        "\nimport re, resource; own = re.search(r'VmHWM:\\s*(\\d+)', "
        "open('/proc/self/status').read())\nprint(int(own[1]) >> 10, "
        "resource.getrusage(-1).ru_maxrss >> 10)"
    )
    command = [sys.executable, "-c", script + ending, *map(str, arguments)]
    *printed, last = subprocess.check_output(command, text=True).splitlines()
    return max(map(int, last.split())), printed


READ = """
import sys
from mfb_app.data import *
for path in sys.argv[1:]:
    try: print(len(prepare(read_table(path)).values))
    except DataError as error: print(error)
"""


def test_stray_cells_are_read_in_little_memory():
    peak, printed = peak_megabytes(READ, *SMALL.glob("stray_cell*"))
    assert (printed, peak < 300) == (["59"] * 4, True)


def test_a_csv_past_the_cell_limit_is_refused_before_it_is_parsed(tmp_path):
    (tmp_path / "wide.csv").write_bytes((b"1," * 999 + b"1\n") * 52_000)
    peak, (message,) = peak_megabytes(READ, tmp_path / "wide.csv")
    assert ("52,000,000 cells" in message, peak < 700) == (True, True)


def test_a_parquet_file_reserves_what_its_cells_take(tmp_path):
    counts = np.random.default_rng(0).poisson(0.1, (1_000_000, 4))
    pd.DataFrame(counts, columns=[*"abcd"]).to_parquet(path := tmp_path / "counts.parquet")
    taken = peak_megabytes(READ, path)[0] - peak_megabytes(READ)[0]
    assert 0.8 * taken < memory_needed(path.read_bytes()) >> 20 < 3 * taken


@pytest.mark.parametrize(
    ("kind", "dtype"), [("parquet", "str"), ("parquet", "category"), ("stata", "object")]
)
def test_repeated_text_reserves_and_is_charged_what_it_takes_once_decoded(kind, dtype):
    data, text = commented(20_000, kind, dtype), 20_000 * 400
    assert len(data) < text / 15
    assert 4 * text < memory_needed(data) < 6 * text
    assert text < read_bytes(data, "comments").nbytes < 1.3 * text


def test_files_are_charged_together_what_their_tables_hold_and_ctrl_c_is_quiet():
    """The share holds two of these tables, though it would hold a thousand of the files."""
    script = "from mfb_app.hosting import memory; memory.share = lambda: 20_000_000\n" + WATCHED
    with dashboard([sys.executable, "-c", script]) as server:
        with contextlib.closing(Client(server.url)) as client:
            client.open("", query="example=nile")
            pages = [client.upload(f"{number}.parquet", commented(20_000)) for number in range(3)]
        check_that_it_stops_quietly_with_its_workers(server, signal.SIGINT)
    assert ["one visitor may hold" in page for page in pages] == [False, False, True]


def test_a_workbooks_repeated_text_is_reserved_before_the_table_is_made(monkeypatch):
    cell = f'<table:table-cell office:value-type="string"><text:p>{"a" * 20_000}</text:p>'
    number = '<table:table-cell office:value-type="float" office:value="1"/>'
    content = zipfile.ZipFile(SMALL / "stray_cell.ods").read("content.xml").decode()
    rows = f'<table:table-row table:number-rows-repeated="10000">{number}{cell}</table:table-cell>'
    start, stop = content.index("<table:table-row"), content.rindex("</table:table-row>")
    with zipfile.ZipFile(file := io.BytesIO(), "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest/>")
        book.writestr("content.xml", content[:start] + rows + content[stop:])
    data, held = file.getvalue(), memory.held(fresh=True)
    monkeypatch.setattr(memory, "budget", lambda: held + (300 << 20))
    with memory.reserved(memory_needed(data)), pytest.raises(memory.BusyError):
        read_bytes(data, "repeated.ods")


def test_a_reader_that_runs_out_of_memory_or_time_ends_alone():
    data = (SMALL / "error_cells.xlsx").read_bytes()
    assert isolated("xlsx.book", data, memory=200 << 20, seconds=60).sheets == [("Data", True)]
    for room in ({"memory": 1 << 20, "seconds": 60}, {"memory": 200 << 20, "seconds": 0.001}):
        with pytest.raises(CrashError):
            isolated("xlsx.book", data, **room)


def test_work_waits_for_room_that_other_work_holds(monkeypatch):
    held = memory.held(fresh=True)
    monkeypatch.setattr(memory, "budget", lambda: held + (1500 << 20))
    order, started = [], threading.Event()

    def other():
        with memory.reserved(1000 << 20):
            started.set()
            time.sleep(0.5)
            order.append("other")

    threading.Thread(target=other).start()
    started.wait()
    with memory.reserved(1000 << 20):
        assert order == ["other"]
    with pytest.raises(memory.BusyError, match="more than this server allows"):
        memory.reserved(held + (2000 << 20)).__enter__()


def test_yfinance_keeps_its_cache_out_of_the_home_folder(yahoo):
    fetch_ticker("CACHED", "2015-01-01", "2015-03-01")
    assert list(Path(ticker._cache_folder().name).glob("*.db"))


def test_the_command_holds_the_linear_algebra_library_to_one_thread():
    script = (
        "import os; from mfb_app.cli import main; main(['test'])\n"
        "print(os.environ['OPENBLAS_NUM_THREADS'])"
    )
    env = {name: value for name, value in os.environ.items() if "NUM_THREADS" not in name}
    assert (
        subprocess.run([sys.executable, "-c", script], env=env, capture_output=True).stdout
        == b"1\n"
    )
