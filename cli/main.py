"""From the command line's words to an exit status."""

from __future__ import annotations

import argparse
import json
import math
import signal
import sys
import textwrap
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from functools import partial
from typing import Any, NoReturn

from ..core.errors import InputError
from ..formats.version import writer_name
from .commands import COMMANDS
from .options import THREADS, Command, Kind, Option

BAD_INPUT, STOPPED = 2, 130

_ABOUT = "Surfaces and displacement fields from survey points, with their uncertainty."
_ENDING = """
The log goes to standard error, and the resulting numbers to standard output.
The exit status is 0 for success, 2 for bad input and 130 if stopped.
A LAYER is a GeoPackage, Shapefile, GeoJSON, FlatGeobuf or a text file of points.
Name one of several layers as 'file.gpkg|layername=parcels'.
"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message.rstrip('.')}. See '{self.prog} --help'.")


def main(words: Sequence[str] | None = None) -> int:
    """A fault of terrafit's own is left to end with its traceback, and status 1."""
    words = list(sys.argv[1:] if words is None else words)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        command, values = parse(words)
        _print_numbers(_execute(command, values), values["json"])
    except InputError as error:
        return _fail(str(error))
    except MemoryError:
        return _fail("The computer ran out of memory. Use fewer points or a larger cell size.")
    except KeyboardInterrupt:
        print("terrafit: stopped. No output was written.", file=sys.stderr)
        return STOPPED
    return 0


def parse(words: list[str]) -> tuple[Command, dict[str, Any]]:
    """The command, and each option's value: None unless it is given."""
    command = _command_in(words)
    return command, _with_bare(command, vars(_parser(command).parse_intermixed_args(words[1:])))


def _fail(message: str) -> int:
    print(f"terrafit: error: {message}", file=sys.stderr)
    return BAD_INPUT


def _command_in(words: list[str]) -> Command:
    commands = {command.name: command for command in COMMANDS}
    listing = "\n".join(f"  {name:<12}{command.summary}" for name, command in commands.items())
    examples = "".join(f"  terrafit {name} {c.usage}\n" for name, c in commands.items())
    parser = _Parser(
        "terrafit",
        "terrafit COMMAND ...",
        f"{_ABOUT}\n\ncommands:\n{listing}",
        f"examples:\n{examples}\nEach command has its own --help.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("command", choices=commands, help=argparse.SUPPRESS)
    parser.add_argument("--version", action="version", version=writer_name())
    return commands[parser.parse_args(words[:1] or ["--help"]).command]


def _parser(command: Command) -> _Parser:
    # Without abbreviations, a new option cannot break a script.
    parser = _Parser(
        f"terrafit {command.name}",
        f"terrafit {command.name} {command.usage} [options]",
        command.summary,
        f"examples:{textwrap.indent(command.examples, '  ')}{_ENDING}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("bare", nargs="*", help=argparse.SUPPRESS)
    parser.add_argument("-q", "--quiet", action="store_true", help="show only warnings and errors")
    parser.add_argument("--json", action="store_true", help="print the numbers as JSON")
    titles = ("inputs and settings", "outputs", "large surveys", "advanced")
    groups = [parser.add_argument_group(title) for title in titles]
    for option in (*command.options, THREADS):
        option.add_to(groups[_place(command, option)])
    return parser


def _place(command: Command, option: Option) -> int:
    if option.is_output or option.advanced:
        return 1 if option.is_output else 3
    return 2 if command.name == "dem" and not option.shared else 0


def _with_bare(command: Command, values: dict[str, Any]) -> dict[str, Any]:
    """Files without a flag go to the inputs that no flag has filled."""
    kinds, bare = {option.name: option.kind for option in command.options}, values["bare"]
    free = [name for name in command.bare if values[name] is None]
    if values.get("BASE_LEVEL") is not None and len(free) > 1:
        free.remove("BEFORE")
    usage = f"Use: terrafit {command.name} {command.usage}"
    if len(free) == 1 and kinds[free[0]] is Kind.POINTS and bare:
        return {**values, free[0]: bare}
    if len(bare) > len(free):
        flags = " and ".join(f"--{name.lower()}" for name in command.bare)
        hint = f", or give several files each with {flags}" if len(free) > 1 else ""
        raise InputError(f"There are too many files, from {bare[len(free)]} on. {usage}{hint}")
    excused = {"INPUT": command.name == "dem" and values["MODEL"], "BEFORE": not bare}
    if missing := [name for name in free[len(bare) :] if not excused.get(name)]:
        raise InputError(f"No file is given for --{missing[0].lower()}. {usage}")
    given = {name: [v] if kinds[name] is Kind.POINTS else v for name, v in zip(free, bare)}
    return {**values, **given}


def _execute(command: Command, values: dict[str, Any]) -> Mapping[str, Any]:
    from ..jobs.threads import threaded_work
    from .progress import Terminal
    from .run import CommandRun

    with Terminal(values["quiet"]) as terminal:
        with ExitStack() as cleanup:
            work = cleanup.enter_context(threaded_work(terminal, values["THREADS"] or 0))
            run = CommandRun(command.options, values, work, cleanup)
            numbers = run.perform(partial(command.compute, run))
        run.outputs.tidy()
    return numbers


def _print_numbers(numbers: Mapping[str, Any], as_json: bool) -> None:
    plain = {name: v if v is not None and math.isfinite(v) else None for name, v in numbers.items()}
    lines = (f"{name}: {value:.10g}" for name, value in plain.items() if value is not None)
    print(json.dumps(plain) if as_json else "\n".join(lines))
