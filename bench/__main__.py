"""python -m bench {speed,size,tables,studies} [NAME ...] [--quick], or panels FOLDER"""

import argparse
import importlib
import pkgutil
import warnings
from pathlib import Path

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
    purpose = "false alarms and power on a folder of real panels, beside Pearson and Granger"
    panels = commands.add_parser("panels", help=purpose, description=purpose)
    panels.add_argument("folder", type=Path)
    panels.add_argument("--pairs", type=int, default=400)
    panels.add_argument("--screens", type=int, default=40)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", tsdep.TsdepWarning)
    if arguments.command == "panels":
        study = importlib.import_module("bench.panels")
        study.run(arguments.folder, arguments.pairs, arguments.screens)
        return
    for name in arguments.names:
        print(f"\n## {arguments.command}: {name}\n", flush=True)
        importlib.import_module(f"bench.{arguments.command}.{name}").run(arguments.quick)


if __name__ == "__main__":
    main()
