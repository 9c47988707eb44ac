"""Prints a hash of every function's findings, by which two builds can be compared."""

import hashlib
import warnings

from awkward import SUBJECTS, findings, linked_pair

import tsdep

if __name__ == "__main__":
    warnings.simplefilter("ignore", tsdep.TsdepWarning)
    tsdep.set_num_threads(3)
    # Long enough for the work to be split among threads.
    x, y = linked_pair(70_000)
    for name in SUBJECTS:
        print(hashlib.sha256(findings(name, x, y).tobytes()).hexdigest(), name)
