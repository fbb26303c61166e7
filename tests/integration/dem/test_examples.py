"""The LAMMPS examples run, from an STL to bodies of the right mass lying on the floor."""

import itertools
import math
import os
import pathlib
import statistics
import unittest

import cases

EXAMPLES = pathlib.Path(__file__).resolve().parents[3] / "examples" / "lammps"

# An octahedron, a few millimetres across, by its half-axes.
A, B, C = 0.003, 0.002, 0.0015
MASS = 2650 * 4 / 3 * A * B * C
MOMENTS = [MASS / 10 * squares for squares in [B * B + C * C, A * A + C * C, A * A + B * B]]


class Example(cases.Case):
    def setUp(self):
        super().setUp()
        lines = ["solid"]
        for x, y, z in itertools.product([-1, 1], repeat=3):
            corners = [f"vertex {x * A} 0 0", f"vertex 0 {y * B} 0", f"vertex 0 0 {z * C}"]
            lines += ["facet normal 0 0 0", "outer loop", *corners[::x * y * z]]
            lines += ["endloop", "endfacet"]
        (self.folder / "grain.stl").write_text("\n".join([*lines, "endsolid", ""]))


class Pour(Example):
    def test_a_heap_settles(self):
        self.run_program(EXAMPLES / "pour.sh", "grain.stl", "--divisions", "30")
        bodies = cases.last_dump(self.folder / "bodies.dump")
        self.assertEqual(len(bodies), 80)
        self.assertEqual(len(cases.last_dump(self.folder / "heap.dump")), 800)
        for mass, *moments, height, _, _, _ in bodies:
            self.assert_close([mass, *sorted(moments)], [MASS, *MOMENTS], 1e-4)
            self.assertTrue(0 < height < 6 * A, height)
        # The heap is at rest, though a stray grain may still be rolling.
        speed = statistics.median(math.hypot(*body[5:]) for body in bodies)
        self.assertLess(speed, 0.05 * math.sqrt(9.81 * A))
        self.assertGreater(max(body[4] for body in bodies), 2 * B, "the grains form no heap")


class Drop(Example):
    def test_a_clump_lands(self):
        lines = self.run_program(os.environ["DROP_CLUMP"], "grain.stl").splitlines()
        rows = [[float(word) for word in line.split()] for line in lines[2:]]
        for _, spheres, mass, _ in rows:
            self.assertEqual(spheres, 12)
            self.assert_close([mass], [MASS], 1e-4)
        self.assertGreater(rows[0][3], 2 * A)
        self.assertTrue(C / 2 < rows[-1][3] < B, rows)


if __name__ == "__main__":
    cases.require(programs=["lmp"])
    unittest.main()
