"""The tutorial's commands run as they stand, and give what it says."""

import json
import math
import os
import re
import statistics
import unittest

import cases

cases.require(programs=["lmp"], modules=["numpy"])

import numpy as np  # noqa: E402


@unittest.skipUnless("MSS_SAMPLE_GRAIN" in os.environ, "the examples are not built")
class Tutorial(cases.Case):
    def follow(self, first, last):
        """Runs the page's shell blocks, from the one with `first` to the one with `last`."""
        found = cases.blocks("tutorial.md", "sh")
        start, end = [next(i for i, block in enumerate(found) if word in block)
                      for word in [first, last]]
        return self.shell(f"libmss='{cases.ROOT}'\n" + "".join(found[start:end + 1]))

    def test_a_mesh_becomes_a_heap(self):
        self.follow("sample-grain", "in.pour")
        report = json.loads((self.folder / "grain.json").read_text())
        self.assertGreater(report["dice"], 0.9)
        bodies = cases.last_dump(self.folder / "bodies.dump")
        self.assert_close([body[0] for body in bodies], [report["target"]["mass"]] * 80, 1e-4)
        speed = statistics.median(math.hypot(*body[5:]) for body in bodies)
        self.assertLess(speed, 0.05 * math.sqrt(9.81 * report["target"]["bounding_radius"]))

    def test_a_scan_becomes_a_packing_at_rest(self):
        printed = self.follow("sample-scan", "in.rest")
        report = json.loads((self.folder / "all.json").read_text())
        self.assertEqual((report["clumps"]["grains"], report["clumps"]["overlaps"]), (27, 0))
        self.assertGreater(report["clumps"]["contacts"], 27)
        self.assertIn("Kinetic energy after 500 steps: 0\n", printed)

    def test_a_sieve_curve_becomes_an_oedometer_test_and_a_tiled_cell(self):
        printed = self.follow("mkdir shapes", "in.tile")
        report = json.loads((self.folder / "specimen.json").read_text())
        self.assertEqual((report["unmet"], report["warnings"]), ([], []))
        self.assertEqual([each["grains"] > 0 for each in report["templates"]], [True] * 5)
        masses = [float(mass) for mass in re.findall(r"^Total mass: (.*)", printed, re.M)]
        self.assert_close(masses[:1], [report["mass"]], 1e-9)
        self.assert_close(masses, [2650 * 0.58 * volume
                                   for volume in (math.pi * 0.02**3, 4 * 0.02**3)], 0.002 / 0.58)
        self.assertEqual(printed.count("Kinetic energy at rest: 0\n"), 2)

        strain, void_ratio, stress = np.loadtxt(self.folder / "oedometer.txt").T
        self.assertEqual((strain[-1], stress[0]), (0.08, 0))
        self.assert_close(void_ratio, (1 - strain) / 0.58 - 1, 0.005)
        self.assertTrue((np.diff(stress[3:]) > 0).all() and stress[-1] > 1e6, stress)

        # Each copy in the tiling is a body of its own, where its spheres are.
        script = (cases.ROOT / "examples/lammps/in.tile").read_text()
        (self.folder / "in.more").write_text(script + "write_dump all custom all.dump mol xu yu zu")
        self.run_program(*"lmp -in in.more -var nx 2 -var ny 2 -var nz 1 -var cutoff 0.012".split())
        atoms = np.array(cases.last_dump(self.folder / "all.dump"))
        bodies = np.loadtxt(self.folder / "tiled.rigid", skiprows=1)
        owners = atoms[:, 0].astype(int) - 1
        self.assertEqual(list(np.bincount(owners)), [10] * len(bodies))
        self.assertLess(np.linalg.norm(atoms[:, 1:] - bodies[owners, 2:5], axis=1).max(), 0.005)


if __name__ == "__main__":
    unittest.main()
