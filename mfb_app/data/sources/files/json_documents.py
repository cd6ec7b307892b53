"""A JSON or JSON Lines file, parsed."""

import json
from typing import Any

from mfb_app.data.notes import DataError


def parsed(data: bytes) -> object:
    """One document, or a list of those on each line."""
    try:
        try:
            return json.loads(data)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
        return [
            _line(number, line) for number, line in enumerate(data.split(b"\n"), 1) if line.strip()
        ]
    except json.JSONDecodeError as error:
        raise _invalid(error.msg, error.lineno) from None
    except DataError:
        raise
    except (RecursionError, ValueError):
        raise DataError(
            "The JSON is nested too deeply, or has an endless number. Export it as CSV."
        ) from None


def _line(number: int, line: bytes) -> Any:
    try:
        return json.loads(line)
    except json.JSONDecodeError as error:
        raise _invalid(error.msg, number) from None


def _invalid(reason: str, line: int) -> DataError:
    return DataError(
        f"The JSON is not valid at line {line:,} ({reason.removesuffix(' at').lower()}). It may "
        "have been cut short. Export it again."
    )
