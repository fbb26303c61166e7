"""Discs for images and outlines."""
import json
import unittest
from pathlib import Path

from harness import CommandTest, contents, np, spheres

X, Y = np.indices((70, 44)) + 0.5
ELLIPSE = np.hypot((X - 35) / 30, (Y - 22) / 18) < 1


class Planar(CommandTest):
    def setUp(self):
        super().setUp()
        np.save("image.npy", ELLIPSE)
        Path("outline.csv").write_text("x,y\n0,0\n6,0\n6,4\n0,4\n")

    def test_such_input_names_the_option(self):
        for name in ["image.npy", "outline.csv"]:
            self.assert_stopped(name, 1, "--2d")

    def test_an_outline_from_a_spreadsheet_loses_no_corner(self):
        Path("sheet.csv").write_text("x,y,note\n0,0,start\n,,\n6,0,\n# top\n6,4,\n0,4,end\n")
        self.assertEqual(self.clump("sheet.csv --2d -n 3").stdout,
                         self.clump("outline.csv --2d -n 3").stdout)
        Path("sheet.csv").write_text("x,y\n0,0\n#DIV/0!,0\n6,4\n0,4\n")
        self.assert_stopped("sheet.csv --2d", 1, "#DIV/0!")

    def test_discs_fill_an_image_by_either_rule(self):
        for line, least in [("-n 5 --refine", 0.985), ("-n 5", 0.95), ("--dice 0.99", 0.985),
                            ("-n 30 --rule masked", 0.9)]:
            text = self.clump("image.npy --2d " + line).stdout
            self.assertTrue(text.startswith("x,y,r\n"))
            covered = np.any([np.hypot(X - x, Y - y) < r for x, y, r in spheres(text)], axis=0)
            self.assertGreater(2 * (covered & ELLIPSE).sum() / (covered.sum() + ELLIPSE.sum()),
                               least, line)

    def test_areas_and_polar_moments_are_exact(self):
        Path("two.csv").write_text("x,y,r\n2.5,2,1\n3.5,2,1\n")
        report = json.loads(self.clump("outline.csv --2d --clump two.csv -f report").stdout)
        lens = 2 * np.pi / 3 - np.sqrt(3) / 2
        for body, area, polar in [("target", 24, 104), ("clump", 2 * np.pi - lens, None)]:
            np.testing.assert_allclose([report[body]["volume"], *report[body]["centroid"]],
                                       [area, 3, 2, 0], atol=1e-12)
            x, y = (np.indices((3000, 2000)) + 0.5) / 1000 - [[[1.5]], [[1]]]
            polar = polar or (x * x + y * y)[np.hypot(abs(x) - 0.5, y) < 1].sum() / 1e6
            self.assertAlmostEqual(report[body]["principal_moments"][2] / polar, 1, delta=1e-4)

    def test_bounds_hold(self):
        rows = spheres(self.clump("outline.csv --2d -n 9 --max-protrusion 0 --min-radius 0.5 "
                                  "--max-radius 1.5").stdout)
        self.assertTrue(((rows[:, 2] >= 0.5) & (rows[:, 2] <= 1.5)).all())
        self.assertTrue((abs(rows[:, :2] - [3, 2]) + rows[:, 2:] <= [3 + 1e-9, 2 + 1e-9]).all())

    def test_grains_are_split_and_kept_apart_at_any_thread_count(self):
        np.save("two.npy", np.hypot(abs(X - 35) - 13, Y - 22) < 16)
        for threads in "13":
            self.clump(f"two.npy --2d --split watershed -n 2 --refine --keep-apart -j {threads} "
                       f"--output-dir {threads} -f svg -f pfc -f vtk -f csv -o {threads}/all.csv")
        self.assertEqual(contents("1"), contents("3"))
        rows = spheres(Path("1/all.csv").read_text())
        gaps = [np.hypot(*(a - b)[1:3]) - a[3] - b[3] for a in rows for b in rows if a[0] < b[0]]
        self.assertTrue(0 <= min(gaps) < 0.05, gaps)

    def test_what_has_no_planar_meaning_says_so(self):
        for line, status in [("-o a.stl", 1), ("-f liggghts", 1), ("--match-packing", 2),
                             ("--cut 1,0,0,3", 1)]:
            done = self.clump("outline.csv --2d -n 2 " + line, status=status)
            self.assertRegex(done.stderr, "disc|planar|three dimensions")


if __name__ == "__main__":
    unittest.main()
