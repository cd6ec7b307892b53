"""Streamlit's OIDC login against a provider on loopback."""

import copy
import sys
from pathlib import Path

import pytest

from tests.browser.driver import PAGES, dashboard, free_port, running
from tests.samples import price_csv

SECRETS = """
[auth]
redirect_uri = "http://127.0.0.1:{port}/oauth2callback"
cookie_secret = "only-for-this-test-only-for-this-test"
client_id = "dashboard"
client_secret = "secret"
server_metadata_url = "{metadata}"
"""
WHOLE = SECRETS.format(port=1, metadata="http://127.0.0.1:1")


def write_secrets(folder, text):
    (folder / ".streamlit").mkdir()
    if text is not None:
        (folder / ".streamlit" / "secrets.toml").write_text(text)


def shows_nothing(visitor):
    return not visitor.page.locator('.js-plotly-plot, [data-testid="stPageLink"], input').count()


def sign_in(visitor, address):
    visitor.page.get_by_role("button", name="Sign in").click()
    visitor.page.locator("input[name=sub]").first.fill(address)
    visitor.page.get_by_role("button", name="Authorize").click()
    return visitor.settle()


def check_a_members_visit(url, member, stranger):
    """A shared link, an upload, a download that others cannot fetch, and signing out everywhere."""
    link = f"{url}/bands?example=nile&seed=4"
    assert "Nile" in sign_in(member.open(link), "a@example.org").boxes("finding")
    assert member.page.url == link
    assert "Mine" in member.upload("mine.csv", price_csv("Mine").encode()).boxes("finding")
    with member.page.expect_download() as started:
        member.go("Overview").page.get_by_role("button", name="Download the report").click()
    assert b"<h1>Mine" in Path(started.value.path()).read_bytes()
    for address in (started.value.url, f"{url}/_stcore/metrics"):
        statuses = [v.context.request.get(address).status for v in (member, stranger)]
        assert statuses == [200, 403]

    second_tab = copy.copy(member)
    second_tab.page = member.context.new_page()
    assert "Nile" in second_tab.open(link).boxes("finding")
    with member.page.expect_response(lambda response: "auth/logout" in response.url):
        member.page.get_by_role("button", name="Sign out").click()
    assert "You have signed out" in second_tab.go("Overview").boxes("info")
    assert shows_nothing(second_tab)
    assert shows_nothing(member.open(link))


def test_only_listed_users_get_in_on_any_page(new_visitor, tmp_path):
    port, provider_port = free_port(), free_port()
    metadata = f"http://127.0.0.1:{provider_port}/.well-known/openid-configuration"
    write_secrets(tmp_path, SECRETS.format(port=port, metadata=metadata))
    provider = [sys.executable, "-m", "oidc_provider_mock", "--port", str(provider_port)]
    env = {"MFB_ALLOWED_USERS": "example.org"}
    with running(provider, metadata), dashboard(port=port, cwd=tmp_path, env=env) as server:
        stranger, member = new_visitor(), new_visitor()
        for page in reversed(PAGES):
            assert shows_nothing(stranger.open(f"{server.url}/{page}"))
        assert "not on this dashboard's list" in sign_in(stranger, "a@example.net").boxes("error")
        assert shows_nothing(stranger.open(f"{server.url}/bands"))

        check_a_members_visit(server.url, member, stranger)
    # The provider's own page links to a style sheet, which the browser is kept from fetching.
    for visitor in (stranger, member):
        visitor.requests = [url for url in visitor.requests if not url.endswith(".css")]


@pytest.mark.parametrize(
    ("secrets", "allowed"),
    [(None, "example.org"), (WHOLE, None), (WHOLE, " "), ("[auth\n", None),
     (WHOLE.replace("client_id", "client"), "example.org")],
    ids=["no secrets", "no list", "empty list", "bad TOML", "missing key"],
)  # fmt: skip
def test_a_broken_configuration_lets_nobody_in(visitor, tmp_path, secrets, allowed):
    write_secrets(tmp_path, secrets)
    env = {} if allowed is None else {"MFB_ALLOWED_USERS": allowed}
    with dashboard(cwd=tmp_path, env=env) as server:
        assert "nobody can enter" in visitor.open(f"{server.url}/bands").boxes("error")
        assert shows_nothing(visitor)
        assert "misconfigured" in server.log()
