"""Results as tables: a DataFrame on request, and a short display anywhere."""

import html
import importlib
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from mfb_core.util.labels import Names

_SHOWN_ROWS = 8
Columns = Mapping[str, Any]


class Tabular:
    """A subclass gives a title and its columns. A 2-D column has a row a series."""

    #: The columns that become a DataFrame's index.
    _keys: tuple[str, ...] = ()

    def _title(self) -> str:
        raise NotImplementedError

    def _columns(self) -> Columns:
        raise NotImplementedError

    def to_frame(self) -> Any:
        """The result as a pandas DataFrame, with the input's names and dates."""
        try:
            # Only this method needs pandas, so the package does not import it.
            pandas = importlib.import_module("pandas")
        except ImportError:
            raise ImportError("to_frame needs pandas. Install it, or use the arrays.") from None
        frame = pandas.DataFrame(dict(self._columns()))
        keys = [key for key in ("series", *self._keys) if key in frame]
        return frame.set_index(keys) if keys else frame

    def _head(self) -> tuple[list[list[str]], str]:
        columns = self._columns()
        count = max(map(len, columns.values()), default=0)
        cells = [[name, *map(_text, values[:_SHOWN_ROWS])] for name, values in columns.items()]
        more = (
            f"and {count - _SHOWN_ROWS:,} more rows; see to_frame()" if count > _SHOWN_ROWS else ""
        )
        return [list(row) for row in zip(*cells, strict=True)] if count else [], more

    def __repr__(self) -> str:
        rows, more = self._head()
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ["  " + "  ".join(map(str.rjust, row, widths)) for row in rows]
        return "\n".join(filter(None, [self._title(), *lines, more and f"  {more}"]))

    def _repr_html_(self) -> str:
        rows, more = self._head()
        body = "".join(
            "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in row) + "</tr>"
            for row, tag in zip(rows, ["th", *["td"] * _SHOWN_ROWS], strict=False)
        )
        title = html.escape(self._title()).replace("\n", "<br>")
        return f"<div><p>{title}</p><table>{body}</table><p>{more}</p></div>"


def stacked(shared: Columns, by_series: Columns, names: Names) -> Columns:
    """Columns for one series, or for many under each other. ``shared`` is the same for all."""
    first = np.asarray(next(iter(by_series.values())))
    if first.ndim == 1:
        return {**shared, **by_series}
    count, length = first.shape
    again = np.tile(np.arange(length), count)
    return {
        "series": [name for name in series_names(names, count) for _ in range(length)],
        **{name: values[again] for name, values in shared.items()},
        **{name: np.ravel(values) for name, values in by_series.items()},
    }


def series_names(names: Names, count: int) -> list[Hashable]:
    return list(names or range(count))


def _text(value: object) -> str:
    return f"{value:.4g}" if isinstance(value, float) else str(value).removesuffix(" 00:00:00")[:40]
