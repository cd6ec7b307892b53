"""Streamlit's OIDC login against a provider on loopback."""

import copy
import json
import random
import sys
import urllib.request
from collections import defaultdict
from contextlib import closing
from functools import partial
from pathlib import Path

import pytest
import requests

from benchmarks.protocol_client import Client
from tests.browser.driver import PAGES, ROOT, dashboard, free_port, running
from tests.samples import price_csv

SECRETS = """
[auth]
redirect_uri = "http://127.0.0.1:{port}/oauth2callback"
cookie_secret = "only-for-this-test-only-for-this-test"
client_id = "dashboard"
client_secret = "secret"
server_metadata_url = "{metadata}"
"""
LONG_NAME = random.Random(0).randbytes(2800).hex()
ALLOWED = {"MFB_ALLOWED_USERS": "example.org"}
NGINX = """daemon off; master_process off; pid nginx.pid; events {}
http {
    log_format replicas '$mfb_replica $upstream_addr'; access_log access.log replicas;
    client_body_temp_path body; proxy_temp_path proxy; fastcgi_temp_path fastcgi;
    uwsgi_temp_path uwsgi; scgi_temp_path scgi;
    SHIPPED
}"""


def write_secrets(folder, text):
    (folder / ".streamlit").mkdir()
    if text is not None:
        (folder / ".streamlit" / "secrets.toml").write_text(text)


def provider(folder, port):
    """The member's token is as large as a real provider's for someone in many groups."""
    own = free_port()
    metadata = f"http://127.0.0.1:{own}/.well-known/openid-configuration"
    write_secrets(folder, SECRETS.format(port=port, metadata=metadata))
    member = {"sub": "a@example.org", "email": "a@example.org", "name": LONG_NAME}
    options = ["--port", str(own), "--user-claims", json.dumps(member)]
    return running([sys.executable, "-m", "oidc_provider_mock", *options], metadata)


def shows_nothing(visitor):
    return not visitor.page.locator('.js-plotly-plot, [data-testid="stPageLink"], input').count()


def sign_in(visitor, address):
    visitor.page.get_by_role("button", name="Sign in").click()
    visitor.page.locator("input[name=sub]").first.fill(address)
    visitor.page.get_by_role("button", name="Authorize").click()
    # The provider's own page links to a style sheet, which the browser is kept from fetching.
    visitor.requests[:] = [url for url in visitor.requests if not url.endswith(".css")]
    return visitor.settle()


def check_a_members_visit(url, member, stranger):
    """A shared link, an upload, a download that others cannot fetch, and signing out everywhere."""
    link = f"{url}/bands?example=nile&seed=4"
    assert "Nile" in sign_in(member.open(link), "a@example.org").boxes("finding")
    assert member.page.url == link
    assert "Mine" in member.upload("mine.csv", price_csv("Mine").encode()).boxes("finding")
    with member.page.expect_download() as started:
        member.go("Overview").page.get_by_role("button", name="Download the report").click()
    assert b"report: Mine" in Path(started.value.path()).read_bytes()
    for address in (started.value.url, f"{url}/_stcore/metrics"):
        statuses = [v.context.request.get(address).status for v in (member, stranger)]
        assert statuses == [200, 403]

    cookies = {cookie["name"]: cookie["value"] for cookie in member.context.cookies()}
    second_tab = copy.copy(member)
    second_tab.page = member.context.new_page()
    assert "Nile" in second_tab.open(link).boxes("finding")
    with member.page.expect_response(lambda response: "auth/logout" in response.url):
        member.page.get_by_role("button", name="Sign out").click()
    assert "You have signed out" in second_tab.go("Overview").boxes("info")
    assert shows_nothing(second_tab)
    assert shows_nothing(member.open(link))
    # One more numbered piece is ignored, and so is the same sign-in.
    replayed = cookies | {"_streamlit_user_9": "x"}
    stranger.context.add_cookies([{"name": n, "value": v, "url": url} for n, v in replayed.items()])
    assert "You have signed out" in stranger.open(link).boxes("info")
    assert stranger.context.request.get(f"{url}/_stcore/metrics").status == 403
    member.requests[:] = [url for url in member.requests if not url.endswith(".css")]


def check_that_no_page_of_a_cold_server_opens_unasked(url):
    with closing(Client(url)) as client:
        for page in reversed(PAGES):
            client.open(page)
            assert client.kinds() <= {"html", "heading", "markdown", "button"}


def check_that_an_unlisted_user_stays_out(url, stranger):
    assert shows_nothing(stranger.open(url))
    assert "not on this dashboard's list" in sign_in(stranger, "a@example.net").boxes("error")
    assert shows_nothing(stranger.open(f"{url}/bands"))


def test_only_members_get_in_through_nginx_to_two_replicas(new_visitor, tmp_path, program):
    """As under compose, they have one name and port, and an address each."""
    port, inner, nginx = free_port(), free_port(), program("nginx")
    resolver = next(Path("/usr/lib").glob("*/libnss_wrapper.so"), None) or program("libnss-wrapper")
    url, hosts = f"http://127.0.0.1:{port}", tmp_path / "hosts"
    hosts.write_text("127.0.0.2 replica\n127.0.0.3 replica\n")
    replica = partial(dashboard, port=inner, cwd=tmp_path, env=ALLOWED)
    with provider(tmp_path, port), replica(host="127.0.0.2") as cold, replica(host="127.0.0.3"):
        check_that_no_page_of_a_cold_server_opens_unasked(cold.url)
        shipped = (ROOT / "deploy" / "nginx.conf").read_text()
        local = shipped.replace(":8501;", f":{inner};").replace(" 8080;", f" 127.0.0.1:{port};")
        (tmp_path / "nginx.conf").write_text(NGINX.replace("SHIPPED", local))
        with running(
            [nginx, "-p", tmp_path, "-c", "nginx.conf", "-e", "stderr"],
            f"{url}/_stcore/health",
            env={"LD_PRELOAD": str(resolver), "NSS_WRAPPER_HOSTS": str(hosts)},
        ):
            check_a_members_visit(url, new_visitor(), stranger := new_visitor())
            stranger.context.clear_cookies()
            check_that_an_unlisted_user_stays_out(url, stranger)
            for _ in range(30):
                urllib.request.urlopen(f"{url}/_stcore/health").close()
    reached = defaultdict(set)
    for line in (tmp_path / "access.log").read_text().splitlines():
        cookie, replica = line.split(" ", 1)
        reached[cookie].add(replica)
    assert len(set().union(*reached.values())) == 2
    assert {len(replicas) for replicas in reached.values()} == {1}


@pytest.mark.parametrize(
    ("secrets", "env", "base"),
    [(None, ALLOWED | {"STREAMLIT_SERVER_BASE_URL_PATH": "mfb"}, "/mfb"), ("[auth\n", {}, "")],
    ids=["no secrets, under a base path", "bad TOML"],
)
def test_a_broken_configuration_lets_nobody_in(tmp_path, secrets, env, base):
    write_secrets(tmp_path, secrets)
    with (
        dashboard(base=base, cwd=tmp_path, env=env) as server,
        closing(Client(server.url)) as client,
    ):
        assert "nobody can enter" in client.open("bands")
        assert client.kinds() == {"html"}
        assert "misconfigured" in server.log()
        assert requests.get(f"{server.url}/_stcore/metrics").status_code == 403
        assert requests.get(f"{server.url}/_stcore/health").status_code == 200
        at_the_root = requests.get(f"{server.url.removesuffix(base)}/_stcore/health")
        assert at_the_root.status_code == (404 if base else 200)
