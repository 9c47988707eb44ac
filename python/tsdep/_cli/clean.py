"""Take the seasons, breaks, trend and own past out of one series, and say what they were.

--json prints the surprises that are left.
"""

from argparse import ArgumentParser, Namespace

import tsdep
from tsdep._cli import cleaning, data, flags

PURPOSE = "find the seasons and breaks of one series, and its surprises"
USAGE = "[--x COL]"
EXAMPLE = "demand.csv --x load --seasons 1D 1W --plot surprises.png"


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_one_series(parser)
    cleaning.add_seasons(parser)
    flags.add_data(parser)
    flags.add_output(parser)


def run(arguments: Namespace) -> tsdep.Cleaned:
    seasons = cleaning.seasons(arguments)
    return tsdep.clean(data.one_series(arguments), seasons=seasons, missing=arguments.missing)
