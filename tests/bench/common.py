"""What the benchmark's sections share: the programs, timing, and tables."""

from __future__ import annotations

import json
import shlex
import statistics
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Sequence

Figures = dict[str, float]


def run(*command: object) -> str:
    """Runs a command to its end, and returns what it printed."""
    words = [str(word) for word in command]
    done = subprocess.run(words, capture_output=True, text=True, check=False)
    if done.returncode:
        raise SystemExit(f"{shlex.join(words)} failed: {done.stderr}")
    return done.stdout


def figures_of(*command: object) -> Figures:
    """Runs a program that prints its own measurements, as JSON."""
    figures: Figures = json.loads(run(*command))
    return figures


def timed(*command: object) -> Figures:
    start = time.perf_counter()
    run(*command)
    return {"total": time.perf_counter() - start}


def table(title: str, header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Prints Markdown."""
    print(f"\n## {title}\n")
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(str(cell) for cell in row) + " |", flush=True)


def ms(seconds: float) -> str:
    return f"{seconds * 1000:.{0 if seconds >= 0.1 else 1}f}"


def times(ratio: float) -> str:
    return f"{ratio:.{0 if ratio >= 20 else 1 if ratio >= 3 else 2}f}×"


@dataclass
class Bench:
    build: Path
    scratch: Path
    meshes: Path | None
    image: Path | None
    grey: Path | None
    earlier: Path | None
    peer: str | None
    judge: str | None
    plot: Path | None
    repeats: int

    @property
    def command(self) -> Path:
        return self.build / "examples/mss-clump/mss-clump"

    def particles(self) -> list[Path]:
        found = sorted(path for path in (self.meshes.iterdir() if self.meshes else [])
                       if path.suffix.lower() in (".stl", ".obj", ".ply", ".off"))
        if not found:
            print("\nSkipped: name a folder of meshes with --meshes.")
        return found

    def shape(self, kind: str, detail: int = 30) -> Path:
        path = self.scratch / f"{kind}-{detail}.stl"
        run(self.build / "tests/bench/make-shape", path, kind, detail)
        return path

    def phases(self, mesh: Path, divisions: int = 100, spheres: int = 100, threads: int = 1,
               mode: Sequence[object] = ("place",), path: int | None = None) -> Figures:
        choice = [] if path is None else ["env", f"MSS_BENCH_PATH={path}"]
        figures = figures_of(*choice, self.build / "tests/bench/bench-phases", mesh, divisions,
                             spheres, threads, *mode)
        names = ("read", "voxelise", "transform", "ridges", "place", "refine")
        return {**figures, "total": sum(figures.get(name, 0) for name in names)}

    def interleave(self, *jobs: Callable[[], Figures]) -> list[Figures]:
        """Each job's median figures. Jobs take turns, so that a noisy spell hits all alike."""
        rounds = [[job() for job in jobs] for _ in range(self.repeats)]
        return [{name: statistics.median(turn[name] for turn in turns) for name in turns[0]}
                for turns in zip(*rounds)]
