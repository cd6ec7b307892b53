"""Run a command, and turn whatever stops it into one line and an exit status."""

import io
import os
import sys
from collections.abc import Sequence

from mfb_app.cli.menu import QUICK_FLAGS, menu
from mfb_app.hosting import process


def main(argv: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        process.prepare()
        return _run(argv)
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        _discard_output()  # the reader has had enough
        return 0
    except OSError as error:
        _discard_output()
        return _refuse(f"{error.strerror or error}. Check the disk's free space and permissions.")
    except MemoryError:
        return _refuse("There is not enough memory. Use fewer rows or columns.")


def _run(argv: Sequence[str] | None) -> int:
    words = sys.argv[1:] if argv is None else argv
    if words and words[0] in QUICK_FLAGS:
        menu()[0].parse_args(words[:1])
    # Imported here, so that Ctrl-C during these slow imports is caught too.
    from mfb_app.cli import many_series, one_series
    from mfb_app.cli.arguments import parser
    from mfb_app.cli.server import serve
    from mfb_core import InputError
    from mfb_core.util import whole_number

    try:
        args = parser().parse_args(argv)
        if args.command == "app":
            port = None if args.port is None else whole_number("The port", args.port, 1, 65535)
            serve(args.host, port, browser=not args.no_browser)
        elif args.command == "test":
            print(one_series.run(args), flush=True)
        else:
            text, has_changed = many_series.run(args)
            print(text, flush=True)
            return int(has_changed and args.exit_code)
    except InputError as error:
        return _refuse(str(error))
    return 0


def _refuse(message: str) -> int:
    text = "".join(filter(str.isprintable, " ".join(message.split())))
    print(f"mfb: {text}", file=sys.stderr)
    return 2


def _discard_output() -> None:
    """Without this, Python tries to write what is left as it exits, and complains again."""
    if sys.stdout is sys.__stdout__:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
