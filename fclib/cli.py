"""The ``fclib`` command. Each handler imports what it needs, so that ``--help`` is instant."""

import argparse
import ast
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    try:
        options.handler(options)
    except (ValueError, OSError, RuntimeError) as error:
        print(f"fclib: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("fclib: interrupted.", file=sys.stderr)
        return 130
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="fclib", description="Build the book of forecasting replications, or run a part of it."
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    profile = argparse.ArgumentParser(add_help=False)
    profile.add_argument(
        "--profile",
        choices=("quick", "paper"),
        default="quick",
        help="quick (the default), or the papers' own numbers of series, origins and draws",
    )

    book = commands.add_parser(
        "book", parents=[profile], help="execute every notebook and build the site"
    )
    book.add_argument(
        "--out",
        type=Path,
        default=Path("_build"),
        metavar="DIR",
        help="the site goes in DIR/html (default: _build)",
    )
    book.set_defaults(handler=_book)

    run = commands.add_parser("run", parents=[profile], help="execute one study's notebook")
    run.add_argument("study", metavar="STUDY", help="the notebook's name, such as uk_historical")
    run.add_argument(
        "-p",
        dest="parameters",
        nargs=2,
        action="append",
        default=[],
        metavar=("NAME", "VALUE"),
        help="set one of the notebook's parameters",
    )
    run.add_argument(
        "--out",
        type=Path,
        metavar="DIR",
        help="where to leave the notebook and its tables (default: _runs/STUDY)",
    )
    run.add_argument(
        "--record", action="store_true", help="also replace the recorded results inside the package"
    )
    run.set_defaults(handler=_run)

    data = commands.add_parser("data", help="list the data sets, and where each is")
    data.set_defaults(handler=_data)
    return parser


def _book(options: argparse.Namespace) -> None:
    from fclib import publish

    print(f"The book is ready: {publish.build(options.out, options.profile)}")


def _run(options: argparse.Namespace) -> None:
    from fclib import execute

    parameters = {"profile": options.profile} | {n: _literal(v) for n, v in options.parameters}
    out = options.out or Path("_runs", options.study)
    notebook = execute.run(options.study, out, parameters, options.record)
    print(f"Wrote {notebook} and its tables" + (", and recorded them." if options.record else "."))


def _literal(text: str) -> Any:
    """A number, ``None`` or a list as Python writes them; anything else is text."""
    try:
        return ast.literal_eval(text)
    except (ValueError, SyntaxError):
        return text


def _data(options: argparse.Namespace) -> None:
    from fclib import data

    listing = data.listing()
    for name, row in listing.iterrows():
        print(f"{name} ({row['kind']}, {'present' if row['present'] else 'MISSING'})")
        print(f"    {row['content']}\n    {row['path']}")
    if not listing["present"].all():
        print("\nA chapter whose panel is missing runs on the samples. Put the file at the path")
        print("shown, or set FCLIB_DATA to its folder. The manual's data page gives the sources.")
