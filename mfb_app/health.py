"""The container's health check: `python -m mfb_app.health PORT` exits 0 if the server answers."""

import os
import sys
from http.client import HTTPConnection, HTTPException


def is_healthy(port: int) -> bool:
    base = os.environ.get("STREAMLIT_SERVER_BASE_URL_PATH", "").strip("/")
    # Unlike urllib, this ignores the proxy that ticker fetching may have been given.
    connection = HTTPConnection("127.0.0.1", port, timeout=5)
    try:
        connection.request("GET", f"/{base}".rstrip("/") + "/_stcore/health")
        return connection.getresponse().status == 200
    except (OSError, HTTPException):
        return False


if __name__ == "__main__":
    sys.exit(0 if is_healthy(int(sys.argv[1])) else 1)
