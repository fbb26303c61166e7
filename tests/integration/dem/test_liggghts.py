"""LIGGGHTS loads our spheres by the line that the file gives, and gives back mass and moments."""

import unittest

import cases

SCRIPT = """
units si
atom_style granular
atom_modify map array
boundary f f f
newton off
communicate single vel yes
hard_particles yes
lattice none {unit}
region box block -20 20 -20 20 -20 20 units lattice
create_box 1 box
neighbor {unit} bin
neigh_modify delay 0
fix m1 all property/global youngsModulus peratomtype 5e6
fix m2 all property/global poissonsRatio peratomtype 0.45
fix m3 all property/global coefficientRestitution peratomtypepair 1 0.3
fix m4 all property/global coefficientFriction peratomtypepair 1 0.5
pair_style gran model hertz tangential history
pair_coeff * *
timestep $(1e-4*{unit})
region inlet block -8 8 -8 8 -8 8 units lattice volume_limit 1e-30
{documented}
compute mass all rigid property masstotal
compute inertia all rigid property inertia
run 1
dump body all local 10 body.dump c_mass c_inertia[1] c_inertia[2] c_inertia[3]
dump spheres all custom 10 spheres.dump radius
run 19
"""


class Liggghts(cases.Case):
    def load(self, case, unit):
        self.write(case)
        script = SCRIPT.format(unit=unit, documented=cases.documented("liggghts", "multisphere"))
        (self.folder / "in.load").write_text(script.replace("in_region 100", "in_region 1"))
        extract = cases.documented("sh", "grain.multisphere").splitlines()[-1]
        self.run_program("sh", "-c", extract.replace("grain.multi", "liggghts.multi"))
        self.run_program("liggghts", "-in", "in.load")
        ((mass, *moments),) = cases.last_dump(self.folder / "body.dump")
        count = len(cases.last_dump(self.folder / "spheres.dump"))
        return count, mass / unit**3, [moment / unit**5 for moment in moments]

    def test_bodies(self):
        for case in ["target", "union", "awkward-name"]:
            with self.subTest(case):
                self.assert_body(case, *self.load(case, 1), 1e-4)

    def test_a_grain_of_powder(self):
        self.assert_body("union", *self.load("powder", 1e-6), 1e-4)


if __name__ == "__main__":
    cases.require(programs=["liggghts"])
    unittest.main()
