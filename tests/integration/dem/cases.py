"""What the tests of DEM codes share: the cases, their true values, and ways to run and skip."""

import importlib.util
import os
import pathlib
import shutil
import subprocess
import sys
import tempfile
import unittest

SKIPPED = 77

# Each MPI program runs alone, so it needs no daemon and no network.
os.environ.update(OMPI_MCA_ess_singleton_isolated="1", OMPI_MCA_btl="self", OMPI_MCA_pml="ob1",
                  OMP_NUM_THREADS="1")

# Spheres, mass and principal moments at density 1000, none of them from libmss: a box of 3 by 2 by
# 1.5 and a ball in closed form, and the union of three spheres by numerical integration.
BOX = (3, 9000, [750 * (4 + 2.25), 750 * (9 + 2.25), 750 * (9 + 4)])
UNION = (3, 6502.96, [3091.16, 4135.39, 4975.41])
BALL = (1, 4188.790205, [1675.516082] * 3)
BODIES = {"target": BOX, "awkward-name": BOX, "input-frame": BOX, "union": UNION, "ball": BALL}
SPHERES = [[0, 0, 0, 1], [1, 0.5, 0.3, 0.8], [-0.3, 0.9, 0.6, 0.6]]


def require(programs=(), modules=()):
    missing = [name for name in programs if not shutil.which(name)]
    missing += [name for name in modules if not importlib.util.find_spec(name)]
    if missing:
        print("skipped for want of", ", ".join(missing))
        sys.exit(SKIPPED)


def documented(language, containing):
    """The block of code in docs/dem.md that holds those words, so that the manual is what runs."""
    page = pathlib.Path(__file__).resolve().parents[3] / "docs" / "dem.md"
    blocks = page.read_text(encoding="utf-8").split("```")[1::2]
    (block,) = [b for b in blocks if b.startswith(language + "\n") and containing in b]
    return block[len(language) + 1:]


def last_dump(path):
    """The rows of the last snapshot in a LAMMPS dump."""
    rows = path.read_text().rsplit("ITEM:", 1)[1].splitlines()[1:]
    return [[float(word) for word in row.split()] for row in rows]


class Case(unittest.TestCase):
    def setUp(self):
        self.folder = pathlib.Path(tempfile.mkdtemp(prefix="mss-test-"))
        self.addCleanup(shutil.rmtree, self.folder)

    def run_program(self, *command):
        done = subprocess.run([str(word) for word in command], cwd=self.folder, text=True,
                              errors="replace", stdin=subprocess.DEVNULL, capture_output=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def write(self, case):
        self.run_program(os.environ["MSS_WRITE_CASES"], case, self.folder)

    def assert_close(self, found, expected, tolerance):
        self.assertEqual(len(found), len(expected))
        for a, b in zip(found, expected):
            self.assertLessEqual(abs(a - b), tolerance * abs(b), f"{found} is not {expected}")

    def assert_body(self, case, count, mass, moments, tolerance):
        true_count, true_mass, true_moments = BODIES[case]
        self.assertEqual(count, true_count)
        self.assert_close([mass, *sorted(moments)], [true_mass, *true_moments], tolerance)
