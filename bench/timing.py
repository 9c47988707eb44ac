"""Times as ratios to a peer in the same run, and peak memory."""

import ctypes
import math
import multiprocessing
import statistics
import time
import warnings
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import tsdep

Call = Callable[[], object]


@dataclass(frozen=True)
class Part:
    """A peer whose whole work would take too long: `call` does one part in `parts` of it."""

    call: Call
    parts: float


def times_in_turns(calls: Sequence[Call], budget: float = 6.0) -> list[float]:
    """The median time of each call. They take turns, since a shared machine's speed drifts.

    All are repeated equally often: at least three times, after once to warm up.
    """
    round_time = sum(_time_of(call) for call in calls)
    # Short calls go several in a row, or each would find the cache as another left it.
    burst = max(1, min(50, int(budget / 3 / round_time)))
    samples: list[list[float]] = [[] for _ in calls]
    deadline = time.perf_counter() + budget
    while len(samples[0]) < 3 * burst or time.perf_counter() < deadline:
        for call, own in zip(calls, samples, strict=True):
            if len(calls) > 1:
                time.sleep(0.2)  # until the last one's threads, such as BLAS's, stop spinning
            own.extend(_time_of(call) for _ in range(burst))
    return [statistics.median(own) for own in samples]


def seconds(call: Call, budget: float = 0.5) -> float:
    return times_in_turns([call], budget)[0]


def _time_of(call: Call) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def on_threads(count: int, call: Call) -> Call:
    def with_them() -> None:
        before = tsdep.get_num_threads()
        tsdep.set_num_threads(count)
        call()
        tsdep.set_num_threads(before)

    return with_them


def compare(
    label: str,
    ours: Call,
    peer_name: str,
    peer: Call | Part,
    *,
    within: float | None = None,
    faster: float | None = None,
) -> tuple[float, float]:
    """Print our time on two threads and on one, beside the peer's.

    The target, judged on two threads, is to take at most `within` times the peer's time, or to be
    at least `faster` times as fast. Returns our times on one thread and on two.
    """
    part = peer if isinstance(peer, Part) else Part(peer, 1)
    one, two, theirs = times_in_turns([on_threads(1, ours), on_threads(2, ours), part.call])
    theirs *= part.parts
    if faster is None:
        ratio = f"{two / theirs:.2f} times its time ({one / theirs:.2f} on one thread)"
        target = "" if within is None else verdict(f"at most {within:g}", two <= within * theirs)
    else:
        ratio = f"{theirs / two:.1f} times as fast ({theirs / one:.1f} on one thread)"
        target = verdict(f"at least {faster:g}", theirs >= faster * two) if faster else ""
    print(f"{label}: {duration(two)}; {peer_name} {duration(theirs)}; {ratio}{target}", flush=True)
    return one, two


def growth(label: str, call_at: Callable[[int], Call], n: int) -> None:
    """Print what ten times the length costs, on two threads."""
    usual, longer = times_in_turns([on_threads(2, call_at(length)) for length in (n, 10 * n)])
    met = verdict("at most 14", longer <= 14 * usual)
    print(f"{label}, ten times the length: {longer / usual:.1f} times the time{met}", flush=True)


def next_prime(n: int) -> int:
    while any(n % k == 0 for k in range(2, math.isqrt(n) + 1)):
        n += 1
    return n


def verdict(target: str, met: bool) -> str:
    return f"  [target {target}: {'met' if met else 'MISSED'}]"


def duration(time_taken: float) -> str:
    if time_taken >= 1:
        return f"{time_taken:.3g} s"
    return f"{time_taken * 1e3:.3g} ms" if time_taken >= 1e-3 else f"{time_taken * 1e6:.3g} us"


def lengths(usual: int, quick: bool) -> list[int]:
    """The usual length and, in a full run, the next prime and ten times the usual."""
    return [usual] if quick else [usual, next_prime(usual), 10 * usual]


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
