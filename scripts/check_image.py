"""Build the real image with Docker or buildah, run it, and open its pages: `make image-check`."""

import json
import shlex
import shutil
import subprocess
import sys
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import psutil

from tests.browser.driver import PAGES, ROOT, Visitor, chromium, free_port, running
from tests.samples import PRICES, workbook

NAME = f"mfb-dashboard-check-{uuid.uuid4().hex[:8]}"
# The guide's samples stand for a team's folder.
_TEAM_FOLDER = ["--volume", f"{ROOT / 'docs' / 'samples'}:/data:ro", "--env", "MFB_DATA_DIR=/data"]


def run(*command: str) -> str:
    print(shlex.join(command), flush=True)
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout


@contextmanager
def with_docker(options: list[str]) -> Iterator[tuple[list[str], list[str], int]]:
    """Yield the commands that start the image and check its health, and its port."""
    run("docker", "build", *options, "--tag", NAME, ".")
    port = free_port()
    try:
        config = json.loads(run("docker", "inspect", NAME))[0]["Config"]
        locked = ["--read-only", "--tmpfs", "/tmp", "--cap-drop", "ALL"]
        start = [
            "docker",
            "run",
            "--name",
            NAME,
            *locked,
            *_TEAM_FOLDER,
            "-p",
            f"127.0.0.1:{port}:8501",
            NAME,
        ]
        yield start, ["docker", "exec", NAME, *config["Healthcheck"]["Test"][1:]], port
    finally:
        subprocess.run(["docker", "rm", "--force", NAME], capture_output=True)
        run("docker", "rmi", NAME)


@contextmanager
def with_buildah(options: list[str]) -> Iterator[tuple[list[str], list[str], int]]:
    """The same. The container shares this machine's network, so it is kept to loopback."""
    run("buildah", "build", "--format", "docker", *options, "--tag", NAME, ".")
    port = free_port()
    try:
        config = json.loads(run("buildah", "inspect", "--type", "image", NAME))["Docker"]["config"]
        run("buildah", "from", "--name", NAME, "--pull-never", NAME)
        changed = {"8501": str(port), "0.0.0.0": "127.0.0.1"}
        start, health = (
            [
                "buildah",
                "run",
                "--network",
                "host",
                *_TEAM_FOLDER,
                NAME,
                "--",
                *(changed.get(w, w) for w in words),
            ]
            for words in (config["Cmd"], config["Healthcheck"]["Test"][1:])
        )
        yield start, health, port
    finally:
        subprocess.run(["buildah", "rm", NAME], capture_output=True)
        run("buildah", "rmi", NAME)


def visit(url: str) -> None:
    with chromium() as browser:
        visitor = Visitor(browser)
        for page in PAGES:
            example = "macro" if page == "screen" else "nile&find_model=true"
            visitor.open(f"{url}/{page}?example={example}")
            if visitor.boxes("error") or not visitor.page.locator(".js-plotly-plot").count():
                raise SystemExit(f"/{page} failed: {visitor.boxes('error')}")
        if "Sales" not in visitor.open(f"{url}/?data=sales.csv").boxes("finding"):
            raise SystemExit("A link to a file in the team's folder did not open it.")
        rows = [["Uploaded"], *([price] for price in PRICES.tolist())]
        visitor.open(url).upload("prices.xlsx", workbook({"Sheet": rows}))
        if b"report: Uploaded" not in visitor.download("Download the report"):
            raise SystemExit("The report is not about the uploaded file.")


def main(options: list[str]) -> None:
    if (
        shutil.which("docker")
        and not subprocess.run(["docker", "info"], capture_output=True).returncode
    ):
        builder = with_docker
    elif shutil.which("buildah"):
        builder = with_buildah
    else:
        raise SystemExit("Neither a Docker engine nor buildah was found. Install one of them.")
    with builder(options) as (start, health, port):
        url = f"http://127.0.0.1:{port}"
        with running(start, f"{url}/_stcore/health") as server:
            # Ending buildah would leave the server that it started.
            inside = psutil.Process(server.process.pid).children(recursive=True)
            try:
                run(*health)
                visit(url)
                if "Traceback" in server.log():
                    raise SystemExit(server.log())
            finally:
                for process in reversed(inside):
                    with suppress(psutil.NoSuchProcess):
                        process.kill()
    print("The image builds and is healthy. Its pages, team's folder, upload and report work.")


if __name__ == "__main__":
    main(sys.argv[1:])
