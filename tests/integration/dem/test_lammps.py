"""LAMMPS loads our molecule templates, and gives back their mass and moments."""

import unittest

import cases

SCRIPT = """
units si
atom_style sphere
atom_modify map hash
boundary f f f
newton off
comm_modify vel yes cutoff 5
region box block -20 20 -20 20 -20 20
create_box 1 box
pair_style gran/hooke 1e5 NULL 0 NULL 0.5 0
pair_coeff * *
neighbor 0.5 bin
timestep 1e-3
region inlet block -4 4 -4 4 -4 4
{documented}
compute body all rigid/local bodies mass inertiax inertiay inertiaz omegax omegay omegaz
dump body all local 100 body.dump c_body[*]
dump_modify body format float %.12g
dump spheres all custom 100 spheres.dump radius
thermo_style custom step atoms
run 100
run 100
"""


class Lammps(cases.Case):
    def test_bodies(self):
        script = SCRIPT.format(documented=cases.documented("lammps", "molecule grain"))
        (self.folder / "in.load").write_text(script.replace("deposit 100", "deposit 1"))
        for case in cases.BODIES:
            with self.subTest(case):
                self.write(case)
                (self.folder / "lammps.mol").replace(self.folder / "grain.mol")
                self.run_program("lmp", "-in", "in.load")
                (body,) = cases.last_dump(self.folder / "body.dump")
                radii = sorted(row[0] for row in cases.last_dump(self.folder / "spheres.dump"))
                self.assert_body(case, len(radii), body[0], body[1:4], 1e-4)
                self.assertEqual(radii, [0.6, 0.8, 1][-len(radii):])
                self.assertLess(max(map(abs, body[4:])), 1e-9, "a falling body began to spin")


if __name__ == "__main__":
    cases.require(programs=["lmp"])
    unittest.main()
