"""Settings that a host gives through the environment."""

import os
from dataclasses import dataclass, fields
from pathlib import Path

from mfb_core import InputError

MEGABYTE = 1024 * 1024


@dataclass(frozen=True)
class Limits:
    """Each is set by the variable ``MFB_`` plus its name in capitals."""

    max_file_mb: int = 200
    max_unpacked_mb: int = 1000
    max_rows: int = 5_000_000
    max_columns: int = 2000
    max_cells: int = 50_000_000
    max_memory_mb: int = 4000
    max_tickers: int = 200
    max_replications: int = 10_000


def limits() -> Limits:
    given = {}
    for field in fields(Limits):
        variable = f"MFB_{field.name.upper()}"
        if text := os.environ.get(variable, "").strip():
            if not text.isdecimal() or int(text) < 1:
                raise InputError(f"{variable} is {text!r}. Set it to a whole number above 0.")
            given[field.name] = int(text)
    return Limits(**given)


def tickers_enabled() -> bool:
    text = os.environ.get("MFB_TICKERS", "").strip().lower()
    if text in ("", "on", "1", "true", "yes"):
        return True
    if text in ("off", "0", "false", "no"):
        return False
    raise InputError(f"MFB_TICKERS is {text!r}. Set it to on or off.")


def allowed_users() -> list[str] | None:
    """The addresses and domains that may sign in. None if the variable is not set at all."""
    text = os.environ.get("MFB_ALLOWED_USERS")
    return None if text is None else text.lower().replace(",", " ").split()


def has_team_folder() -> bool:
    """Whether the host has named one, which may be out of reach just now."""
    return bool(os.environ.get("MFB_DATA_DIR", "").strip())


def team_folder() -> Path | None:
    """Where a team keeps its tables and saved analyses, if anywhere."""
    if not (text := os.environ.get("MFB_DATA_DIR", "").strip()):
        return None
    if not Path(text).is_dir():
        raise InputError("MFB_DATA_DIR is not a folder. Check its path, and that it is mounted.")
    return Path(text).resolve()
