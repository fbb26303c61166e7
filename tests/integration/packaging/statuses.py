"""Runs two releases' commands on every file of MSS_CORPUS, in several ways. What worked must still
work, and a failure must stay one of its kind, unless it now works.

    statuses.py OLD_COMMAND NEW_COMMAND
"""
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

WAYS = ["-n 3 -d 16", "-n 3 -d 16 --refine", "-n 2 --labels", "-n 2 --2d", "--clump"]

# Release 1.0.0 mixed its two channels into one wrong shape, and it is now refused.
CORRECTED = {"imagej_two_channels.tif"}


def status(command, way, path):
    done = subprocess.run([command, "-j1", *way.split(), path], capture_output=True, timeout=300)
    return done.returncode, done.stderr.decode(errors="replace").strip()


def fault(way, path):
    before, complaint = status(sys.argv[1], way, path)
    if "there is no option" in complaint or path.name in CORRECTED:
        return None
    after, said = status(sys.argv[2], way, path)
    return f"{way} {path}: {before} became {after}: {said}" if after not in (0, before) else ""


def main():
    paths = sorted(path for path in Path(os.environ["MSS_CORPUS"]).rglob("*") if path.is_file())
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = pool.map(lambda run: fault(*run), [(way, path) for way in WAYS for path in paths])
        compared = [result for result in results if result is not None]
    print(len(compared), "runs were compared")
    sys.exit("\n".join(filter(None, compared)) or not compared)


if __name__ == "__main__":
    main()
