"""The tsdep command."""

import argparse
import io
import os
import sys
import warnings
from collections.abc import Sequence

import tsdep
from tsdep._cli import analyze, clean, cointegration, fdel, memory, nbls, output, screen, test

_COMMANDS = (analyze, clean, test, memory, fdel, cointegration, nbls, screen)
_BAD_INPUT, _INTERRUPTED, _PIPE_CLOSED = 2, 130, 141


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    arguments = _parser().parse_args(argv)
    try:
        output.check_destinations(arguments)
        # Results carry their warnings, so they are shown once, with the result.
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", tsdep.TsdepWarning)
            result = arguments.run(arguments)
        output.deliver(result, [warning.message for warning in caught], arguments)
    except (tsdep.InputError, ImportError) as error:
        output.tell("error", str(error))
        return _BAD_INPUT
    except MemoryError:
        output.tell("error", "there is not enough memory; use fewer rows or columns")
        return _BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        # Python flushes standard output once more as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="tsdep",
        description=tsdep.__doc__,
        epilog="'tsdep COMMAND --help' lists a command's options.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"tsdep {tsdep.__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in _COMMANDS:
        command = commands.add_parser(
            module.__name__.rpartition(".")[2],
            help=module.PURPOSE,
            description=module.__doc__,
            usage=f"%(prog)s FILE {module.USAGE} [options]",
            epilog=f"example:\n  %(prog)s {module.EXAMPLE}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    return parser
