"""Times as ratios to a peer in the same run, and peak memory."""

import ctypes
import math
import multiprocessing
import statistics
import time
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import tsdep

Call = Callable[[], object]


def seconds(call: Call, budget: float = 0.5) -> float:
    """The best time of as many calls as fit in the budget, after one to warm up.

    A call that takes over 2 s is timed once.
    """
    start = time.perf_counter()
    call()
    if (first := time.perf_counter() - start) > 2:
        return first
    best, deadline = math.inf, time.perf_counter() + budget
    while best == math.inf or time.perf_counter() < deadline:
        start = time.perf_counter()
        call()
        best = min(best, time.perf_counter() - start)
    return best


def seconds_by_threads(call: Call) -> tuple[float, float]:
    """With one thread, and with two."""
    before = tsdep.get_num_threads()
    best = {1: math.inf, 2: math.inf}
    for _ in range(3):  # in turns, since a shared machine's speed drifts
        for threads in best:
            tsdep.set_num_threads(threads)
            best[threads] = min(best[threads], seconds(call, 0.2))
        if best[1] > 2:
            break
    tsdep.set_num_threads(before)
    return best[1], best[2]


def gain_from_two_threads(call: Call, rounds: int) -> float:
    """The median, over back-to-back calls, of one thread's time divided by two threads'."""
    before = tsdep.get_num_threads()
    times: dict[int, list[float]] = {1: [], 2: []}
    for threads in [1, 2] * rounds:
        tsdep.set_num_threads(threads)
        start = time.perf_counter()
        call()
        times[threads].append(time.perf_counter() - start)
    tsdep.set_num_threads(before)
    return statistics.median(one / two for one, two in zip(times[1], times[2], strict=True))


def compare(
    label: str,
    ours: Call,
    peer_name: str,
    peer: Call | float,
    *,
    within: float | None = None,
    faster: float | None = None,
) -> tuple[float, float]:
    """Print our time on one and two threads beside the peer's, which may be given in seconds.

    The target, judged on two threads, is to take at most `within` times the peer's time, or to be
    at least `faster` times as fast. Returns our two times.
    """
    one, two = seconds_by_threads(ours)
    theirs = peer if isinstance(peer, float) else seconds(peer)
    if faster is None:
        ratio = f"{two / theirs:.2f} times its time ({one / theirs:.2f} on one thread)"
        target = "" if within is None else verdict(f"at most {within:g}", two <= within * theirs)
    else:
        ratio = f"{theirs / two:.1f} times as fast ({theirs / one:.1f} on one thread)"
        target = verdict(f"at least {faster:g}", theirs >= faster * two)
    print(f"{label}: {duration(two)}; {peer_name} {duration(theirs)}; {ratio}{target}", flush=True)
    return one, two


def verdict(target: str, met: bool) -> str:
    return f"  [target {target}: {'met' if met else 'MISSED'}]"


def duration(time_taken: float) -> str:
    if time_taken >= 1:
        return f"{time_taken:.3g} s"
    return f"{time_taken * 1e3:.3g} ms" if time_taken >= 1e-3 else f"{time_taken * 1e6:.3g} us"


def lengths(usual: int, quick: bool) -> list[int]:
    """The usual length and, in a full run, the next prime and ten times the usual."""
    prime = usual
    while any(prime % k == 0 for k in range(2, math.isqrt(prime) + 1)):
        prime += 1
    return [usual] if quick else [usual, prime, 10 * usual]


def extra_bytes(prepare: Callable[..., Call], *arguments: object) -> int:
    """How far prepare(*arguments)() raises the peak memory of a fresh process (Linux only).

    `prepare` is a module-level function that makes the input and returns the call to measure.
    """
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_measure_peak, prepare, arguments).result()


def _measure_peak(prepare: Callable[..., Call], arguments: tuple[object, ...]) -> int:
    warnings.simplefilter("ignore", tsdep.TsdepWarning)
    call = prepare(*arguments)
    ctypes.CDLL(None).malloc_trim(0)  # or the call would reuse freed memory, unseen
    Path("/proc/self/clear_refs").write_text("5")  # resets the high-water mark
    before = _status_bytes("VmRSS")
    call()
    return _status_bytes("VmHWM") - before


def _status_bytes(field: str) -> int:
    lines = Path("/proc/self/status").read_text().splitlines()
    return next(1024 * int(line.split()[1]) for line in lines if line.startswith(field))
