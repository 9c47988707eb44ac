"""python -m bench {speed,size,tables,studies} [NAME ...] [--quick]"""

import argparse
import importlib
import pkgutil
import warnings

import tsdep

_COMMANDS = {
    "speed": "time and memory beside peers; --quick leaves out the large and prime lengths",
    "size": "how often each test's default rejects a true null hypothesis",
    "tables": "the papers' tables, ours beside theirs",
    "studies": "coverage, bias and limit laws, as the docs quote them",
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m bench")
    commands = parser.add_subparsers(dest="command", required=True)
    for command, purpose in _COMMANDS.items():
        package = importlib.import_module(f"bench.{command}")
        names = [m.name for m in pkgutil.iter_modules(package.__path__) if m.name[0] != "_"]
        subparser = commands.add_parser(command, help=purpose, description=purpose)
        subparser.add_argument("names", nargs="*", default=names, help=f"of: {', '.join(names)}")
        subparser.add_argument("--quick", action="store_true", help="a shorter, rougher run")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", tsdep.TsdepWarning)
    for name in arguments.names:
        print(f"\n## {arguments.command}: {name}\n", flush=True)
        importlib.import_module(f"bench.{arguments.command}.{name}").run(arguments.quick)


if __name__ == "__main__":
    main()
