"""LAMMPS loads our molecule templates, and gives back their mass and moments."""

import unittest

import cases

MEASURE = """
compute body all rigid/local bodies mass inertiax inertiay inertiaz omegax omegay omegaz
dump body all local 100 body.dump c_body[*]
dump_modify body format float %.12g
dump spheres all custom 100 spheres.dump radius
run 100
"""


class Lammps(cases.Case):
    def test_bodies(self):
        script = cases.documented("lammps", "molecule grain grain.mol") + MEASURE
        (self.folder / "in.load").write_text(script.replace("deposit 20", "deposit 1"))
        for case in cases.BODIES:
            with self.subTest(case):
                self.write(case)
                (self.folder / "lammps.mol").replace(self.folder / "grain.mol")
                self.run_program("lmp", "-in", "in.load", "-var", "radius", 3)
                (body,) = cases.last_dump(self.folder / "body.dump")
                radii = sorted(row[0] for row in cases.last_dump(self.folder / "spheres.dump"))
                self.assert_body(case, len(radii), body[0], body[1:4], 1e-4)
                self.assertEqual(radii, [0.6, 0.8, 1][-len(radii):])
                self.assertLess(max(map(abs, body[4:])), 1e-9, "a falling body began to spin")


if __name__ == "__main__":
    cases.require(programs=["lmp"])
    unittest.main()
