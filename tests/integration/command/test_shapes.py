"""Shapes by name, symmetry, descriptors and spherical harmonics."""
import json
import math
import unittest
from pathlib import Path
from xml.etree import ElementTree

from harness import CommandTest, np, spheres, table, write_box


class Shapes(CommandTest):
    def report(self, line):
        return json.loads(self.clump(line + " --report -").stdout)

    def test_a_template_carries_the_exact_mass(self):
        done = self.clump("--shape cylinder:6,18 -n 20 --refine --scale 0.001 --density 1200 "
                          "-f json")
        written = json.loads(done.stdout)
        mass = 1200 * math.pi * 0.003 ** 2 * 0.018
        np.testing.assert_allclose([written["mass"], *written["principal_moments"]],
                                   np.array([1, 4.5e-6, 29.25e-6, 29.25e-6]) * mass, 1e-12)
        self.assertEqual(written["name"], "cylinder:6,18")
        self.assertRegex(done.stderr, r"symmetry D\d[hd] \(the shape has Dinfh\)")

    def test_symmetry_is_the_default_only_for_a_name(self):
        for line, group in [("--shape box:3,2,1", "D2h"), ("box.obj", "C1"),
                            ("--shape box:3,2,1 --symmetry none", "C1"),
                            ("box.obj --symmetry auto", "D2h")]:
            found = self.report(line + " -n 11 --refine")["symmetry"]
            self.assertEqual((found["clump_group"], found["target_group"]), (group, "D2h"), line)

    def test_the_axis_says_what_it_costs(self):
        done = self.clump("--shape tablet:10,3,1 --symmetry axis -n 20 --refine --report -")
        report = json.loads(done.stdout)
        self.assertGreater(report["symmetry"]["free_dice"], report["dice"] + 0.1)
        self.assertIn(f"on the axis ({report['symmetry']['free_dice']:.4f} without)", done.stderr)
        self.assertIn("costs much of the fit", report["warnings"][0])

    def test_a_name_goes_with_the_other_kinds_of_run(self):
        self.clump("--shape cube:2 --sweep 5,9 --refine -o sweep.csv")
        self.assertEqual([row["spheres"] for row in table("sweep.csv")], ["5", "9"])
        self.assertIn("mass 2,", self.clump("--shape cube:2 --cut 0,0,1,0.5 -n 9").stderr)
        self.clump("--shape cube:2 -n 12 --symmetry none -o free.csv --field target=e.npy")
        self.assertEqual(self.report("--shape cube:2 --clump free.csv")["unmet"], [])
        made = spheres(self.clump("--shape cube:2 --clump free.csv --refine").stdout)
        np.testing.assert_allclose(made[:, :3].sum(axis=0), 0, atol=1e-12)
        self.assertEqual(self.report("--shape cube:2 --start free.csv -n 13")["spheres"], 13)

    def test_wrong_usage(self):
        for line, words in [("--shape pellet:6,18", "cylinder:D,L"),
                            ("--shape tube:8,9,3", "tube:D,BORE,L"),
                            ("--shape cube:1 box.obj", "one or the other"),
                            ("--shape cube:1 --output-dir out", "one particle"),
                            ("box.obj --symmetry yes", "auto, axis or none"),
                            ("box.obj --symmetry auto --rule masked", "refine"),
                            ("box.obj --symmetry auto --cut 0,0,1,0.5", "no symmetry"),
                            ("box.obj --clump a.csv --symmetry auto", "--refine"),
                            ("scan.npy --2d --symmetry axis", "no axis")]:
            self.assert_stopped(line, 2, words)


class Descriptors(CommandTest):
    def test_the_report_the_summary_and_the_sheet_agree(self):
        write_box("grains/brick.obj", (30, 20, 10))
        line = "grains -n 8 --refine --output-dir out -f report -f svg"
        self.clump(line)
        report = json.loads(Path("out/brick.json").read_text())
        shape = report["target"]["shape"]
        np.testing.assert_allclose(
            [*shape["axes"], shape["sieve_size"], shape["convexity"], shape["elongation"],
             shape["flatness"]], [30, 20, 10, 20, 1, 2 / 3, 0.5])
        self.assertAlmostEqual(shape["sphericity"], 0.726, 3)
        (row,) = table("out/summary.csv")
        words = " ".join(ElementTree.parse("out/brick.svg").getroot().itertext())
        for body in "target", "clump":
            shape = report[body]["shape"]
            shape |= zip(["axis_long", "axis_intermediate", "axis_short"], shape.pop("axes"))
            for key, value in shape.items():
                cell = row[f"shape_{body}_{key}"]
                self.assertEqual(cell if key == "zingg_class" else float(cell), value)
            self.assertIn(f"{shape['sphericity']:.3f}", words)
        self.assertEqual(list(row)[-1], "unmet")
        self.assertIn("1 kept", self.clump(line + " --resume").stderr)
        self.assertEqual(table("out/summary.csv"), [row])

    def test_every_grain_of_a_scan_is_described(self):
        for surface, tolerance in ("voxels", 1e-9), ("smooth", 1):
            self.clump("scan.npy --labels -n 9 --keep-apart --summary summary.csv --surface",
                       surface)
            sizes = [float(row["shape_target_sieve_size"]) for row in table("summary.csv")]
            np.testing.assert_allclose(sizes, [8, 1, 10, 8], atol=tolerance)


class Harmonics(CommandTest):
    def test_a_folder_of_grains_beside_its_table(self):
        Path("set").mkdir()
        Path("set/set-geom.dat").write_text("Name xlow xhi\n")
        Path("set/set-anm-00001.dat").write_text(
            f"   0   0   {2 * math.sqrt(4 * math.pi)}   0.0\n1 1 0 0\n1 0 0 0\n1 -1 0 0\n")
        self.clump("set -n 1 --output-dir out")
        (row,) = table("out/summary.csv")
        self.assertAlmostEqual(float(row["target_volume"]), 32 * math.pi / 3, 10)


if __name__ == "__main__":
    unittest.main()
