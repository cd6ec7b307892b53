"""The package as others get it: from a wheel or a git URL, and run outside the checkout."""

import json
import shutil
import subprocess
import sys
import sysconfig
import venv
from contextlib import closing

import pytest

from benchmarks.protocol_client import Client
from tests.browser.driver import PAGES, ROOT, dashboard
from tests.samples import price_csv


def run(*command, cwd):
    return subprocess.run(command, cwd=cwd, check=True, capture_output=True, text=True).stdout


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_installed_package_serves_every_page_cold(visitor, tmp_path, source):
    project = tmp_path / "project"
    shutil.copytree(ROOT, project, ignore=shutil.ignore_patterns(".git", "*venv", "*cache*"))
    if source == "wheel":
        run(sys.executable, "-m", "build", "--wheel", "--no-isolation", cwd=project)
        (target,) = (project / "dist").glob("*.whl")
    else:
        run("git", "init", cwd=project)
        run("git", "add", ".", cwd=project)
        who = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
        run("git", *who, "commit", "--no-gpg-sign", "-m", "Test", cwd=project)
        target = f"git+{project.as_uri()}"

    # The dependencies are borrowed from this environment, so that nothing is downloaded.
    venv.create(tmp_path / "env")
    (site,) = (tmp_path / "env").glob("lib/*/site-packages")
    (site / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    flags = ["--no-deps", "--no-build-isolation", "--ignore-installed", "--no-index"]
    run(tmp_path / "env/bin/python", "-m", "pip", "install", *flags, target, cwd=tmp_path)
    shutil.rmtree(project)
    assert {path.name for path in site.iterdir() if "." not in path.name} == {"mfb_app", "mfb_core"}

    mfb = tmp_path / "env/bin/mfb"
    (tmp_path / "prices.csv").write_text(price_csv())
    assert json.loads(run(mfb, "test", "prices.csv", "--json", cwd=tmp_path))["nobs"] == 59
    with dashboard([mfb], cwd=tmp_path) as server:
        with closing(Client(server.url)) as client:
            for page in PAGES[::-1] if source == "wheel" else (*PAGES[1:], ""):
                shown = client.open(page, query="example=nile")
                assert ("mfb-box finding" in shown, "mfb-box error" in shown) == (True, False)
        if source == "wheel":
            assert (
                visitor.open(f"{server.url}/?example=nile").page.locator(".js-plotly-plot").count()
            )
            # The configuration, which hides this list, came with the package.
            assert not visitor.page.get_by_test_id("stSidebarNav").count()
