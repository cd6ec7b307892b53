"""Carry out the Dockerfile's own lines without Docker: `make docker-replay`.

A clean folder stands for the image, and a local Python of the base image's version for FROM.
Every command runs without root. The server then gets a read-only image and a temporary folder.
"""

import json
import os
import re
import shlex
import shutil
import subprocess
import tempfile
from fnmatch import fnmatch
from pathlib import Path
from string import Template
from typing import Any

from tests.browser.driver import PAGES, ROOT, Visitor, chromium, free_port, running
from tests.samples import price_csv


def instructions() -> list[tuple[str, str]]:
    text = (ROOT / "Dockerfile").read_text().replace("\\\n", " ")
    return re.findall(r"(?m)^([A-Z]+) +(.*)$", text)


def in_context(path: Path) -> bool:
    """Whether .dockerignore lets a file through. The last pattern that matches decides."""
    names = [str(part) for part in (path, *path.parents[:-1])]
    included = True
    for line in (ROOT / ".dockerignore").read_text().splitlines():
        if any(fnmatch(name, line.lstrip("!")) for name in names):
            included = line.startswith("!")
    return included


def copy(arguments: str, workdir: Path) -> None:
    *sources, target = shlex.split(arguments)
    for source in map(ROOT.joinpath, sources):
        files = [source] if source.is_file() else [p for p in source.rglob("*") if p.is_file()]
        files = [file for file in files if in_context(file.relative_to(ROOT))]
        if not files:
            raise SystemExit(f"COPY {arguments}: the build context has no such file.")
        for file in files:
            destination = workdir / target
            if source.is_dir() or target.endswith("/"):
                destination /= file.relative_to(source if source.is_dir() else source.parent)
            destination.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(file, destination)


def base_python(image: str, account: dict[str, Any]) -> Path:
    version = re.findall(r"python:(\d+\.\d+)", image)[0]
    for folder in os.get_exec_path():
        python = Path(folder, f"python{version}")
        try:
            subprocess.run([python, "-c", "import ensurepip"], check=True, **account)
        except (OSError, subprocess.CalledProcessError):
            continue
        return python.resolve()
    raise SystemExit(f"No Python {version} with venv that an ordinary user can run is on PATH.")


def replay(folder: Path) -> None:
    steps = instructions()
    last = dict(steps)
    user, group = map(int, last["USER"].split(":"))
    if user == 0:
        raise SystemExit("The image runs as root.")
    account: dict[str, Any] = {}
    if os.geteuid() == 0:
        account = {"user": user, "group": group, "extra_groups": []}
    workdir, scratch, tools = (folder / name for name in ("image", "tmp", "bin"))
    for path in (workdir, scratch, tools):
        path.mkdir()
    (tools / "python").symlink_to(base_python(last["FROM"], account))
    port = free_port()
    stand_ins = {
        last["WORKDIR"]: workdir,
        "/tmp": scratch,
        last["EXPOSE"]: port,
        "0.0.0.0": "127.0.0.1",
    }

    def local(text: str) -> str:
        pattern = "|".join(map(re.escape, stand_ins))
        return re.sub(pattern, lambda found: str(stand_ins[found[0]]), text)

    # pip keeps this machine's way to its packages. Nothing else is inherited.
    env = {k: v for k, v in os.environ.items() if re.search(r"(?i)^pip_|_proxy$|^ssl_", k)}
    env |= {"PATH": f"{tools}:/usr/bin:/bin", "TMPDIR": str(scratch)}
    for verb, arguments in steps:
        print(verb, " ".join(arguments.split()), flush=True)
        if verb == "ENV":
            for name, value in (pair.split("=", 1) for pair in shlex.split(local(arguments))):
                env[name] = Template(value).substitute(env)
        elif verb == "COPY":
            copy(arguments, workdir)
        elif verb == "RUN":
            if account:
                subprocess.run(["chown", "-hR", f"{user}:{group}", folder], check=True)
            subprocess.run(
                local(arguments), shell=True, cwd=workdir, env=env, check=True, **account
            )
        elif verb not in ("FROM", "WORKDIR", "USER", "EXPOSE", "HEALTHCHECK", "CMD"):
            raise SystemExit(f"This script cannot replay {verb}.")

    subprocess.run(["chmod", "-R", "a-w", workdir], check=True)
    clean = ["env", "-i", *(f"{name}={value}" for name, value in env.items())]
    health = [*clean, *json.loads(local(last["HEALTHCHECK"].partition("CMD")[2]))]
    url = f"http://127.0.0.1:{port}"
    command = [*clean, *json.loads(local(last["CMD"]))]
    with running(command, f"{url}/_stcore/health", cwd=workdir, **account) as server:
        subprocess.run(health, cwd=workdir, check=True, **account)
        visit(url)
        if "Traceback" in server.log():
            raise SystemExit(server.log())
    if subprocess.run(health, cwd=workdir, **account).returncode == 0:
        raise SystemExit("The health check passes with no server.")
    print("The image's lines replay, and every page works, without root and read-only.")


def visit(url: str) -> None:
    with chromium() as browser:
        visitor = Visitor(browser)
        for page in PAGES:
            visitor.open(f"{url}/{page}")
            if visitor.boxes("error") or not visitor.page.locator(".js-plotly-plot").count():
                raise SystemExit(f"/{page} failed: {visitor.boxes('error')}")
        visitor.open(url).upload("prices.csv", price_csv("Uploaded").encode())
        if b"Uploaded" not in visitor.download("Download the report"):
            raise SystemExit("The report is not about the uploaded file.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="mfb-image-") as name:
        replay(Path(name))
