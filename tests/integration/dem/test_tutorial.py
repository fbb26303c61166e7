"""The tutorial's commands run as they stand, and give what it says."""

import json
import math
import os
import statistics
import unittest

import cases

cases.require(programs=["lmp"], modules=["numpy"])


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


if __name__ == "__main__":
    unittest.main()
