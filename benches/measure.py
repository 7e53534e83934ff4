"""Timing two sides against each other, and the rows of the table."""

import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

Timer = Callable[[], float]


@dataclass
class Row:
    """`least` bounds peer / ours, and `most` bounds ours / peer, which `cost` shows too."""

    work: str
    peer_name: str
    ours: float
    peer: float
    least: float | None = None
    most: float | None = None
    goal: float | None = None
    unit: str = "s"
    cost: bool = False

    def ratio(self) -> float:
        return self.ours / self.peer if self.most or self.cost else self.peer / self.ours

    def reaches(self, bound: float) -> bool:
        return self.ratio() <= bound if self.most else self.ratio() >= bound

    def misses(self) -> bool:
        target = self.most or self.least
        return target is not None and not self.reaches(target)

    def cells(self) -> list[str]:
        sign, target = ("≤", self.most) if self.most else ("≥", self.least)
        bounds = [(word, bound) for word, bound in (("", target), ("goal ", self.goal)) if bound]
        verdicts = [f"{w}{sign} {b:g}{'' if self.reaches(b) else ' MISSED'}" for w, b in bounds]
        meaning = "as much" if self.most or self.cost else "as fast"
        ratio = f"{figure(self.ratio())}× {meaning}"
        return [
            self.work,
            self.amount(self.ours),
            self.peer_name,
            self.amount(self.peer),
            ratio,
            ", ".join(verdicts),
        ]

    def amount(self, value: float) -> str:
        scales = [(1e6, "M"), (1e3, "k"), (1, ""), (1e-3, "m"), (1e-6, "µ"), (1e-9, "n")]
        scale, prefix = next((each for each in scales if value >= each[0]), scales[-1])
        return f"{figure(value / scale)} {prefix}{self.unit}"


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def timer(work: Callable[[], object], count: int = 1) -> Timer:
    def run() -> float:
        start = time.perf_counter()
        for _ in range(count):
            work()
        return (time.perf_counter() - start) / count

    return run


def race(ours: Timer, peer: Timer, seconds: float = 3.0) -> tuple[float, float]:
    """The best time of each side. They take turns, so that both meet the same machine."""
    times: list[list[float]] = [[], []]
    end = time.perf_counter() + seconds
    while len(times[0]) < 3 or time.perf_counter() < end:
        for side, run in zip(times, (ours, peer), strict=True):
            # A turn of several runs, so that the quicker side is not always on a cold cache.
            turn = time.perf_counter() + 0.05
            side.append(run())
            while time.perf_counter() < turn:
                side[-1] = min(side[-1], run())
    return min(times[0]), min(times[1])


def agree(ours: ArrayLike, peer: ArrayLike) -> None:
    """Stops the run unless both sides give the same answer."""
    np.testing.assert_allclose(
        np.asarray(ours), np.asarray(peer), rtol=0, atol=1e-9 * np.abs(peer).max()
    )
