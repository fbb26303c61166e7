"""Labelled scans."""
import unittest
from pathlib import Path

from harness import (CommandTest, contents, make_packing, make_scan, np, spheres, table,
                     voxel_centres)

try:
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkIOLegacy import vtkPolyDataReader
    from vtkmodules.vtkIOXML import vtkXMLPolyDataReader
except ImportError:
    vtk_to_numpy = None

SCAN = "--labels scan.npy -n 4 "


class Labels(CommandTest):
    def ids(self, line):
        return list(dict.fromkeys(int(row.split(",")[0])
                                  for row in self.clump(line).stdout.splitlines()[1:]))

    def test_each_sphere_lies_in_its_own_grain(self):
        text = self.clump(SCAN + "--voxel-size 0.5 --origin 10,20,30 --scale 4").stdout
        self.assertTrue(text.startswith("id,x,y,z,r\n"))
        rows, scan = spheres(text), make_scan()
        self.assertEqual(list(rows[:, 0]), [7] * 4 + [9] + [40] * 4 + [300] * 4)
        centres = 2 * voxel_centres(scan) + [40, 80, 120]
        for label, *centre, radius in rows:
            inside = np.linalg.norm(centres - centre, axis=3) < radius - 1e-6
            self.assertEqual(set(scan[inside]), {label})

    def test_specks_and_cut_grains_can_be_skipped(self):
        self.assertEqual(self.ids(SCAN + "--min-voxels 672"), [7, 40, 300])
        self.assertEqual(self.ids(SCAN + "--skip-border"), [7, 9, 40])
        self.assert_stopped(SCAN + "--min-voxels 9999 -o a.csv", 1, "none of its 4 grains")

    def test_a_speck_gets_a_sphere_whatever_surrounds_it(self):
        scan = np.ones((30, 30, 30), "u2")
        scan[np.random.default_rng(1).random(scan.shape) < 0.4] = 0
        scan[2::5, 2::5, 2::5] = np.arange(2, 218).reshape(6, 6, 6)
        np.save("scan.npy", scan)
        for fit in ["", "--refine", "--max-protrusion 0", "--rule masked"]:
            rows = spheres(self.clump(SCAN + fit).stdout)
            self.assertEqual(list(rows[rows[:, 0] > 1, 0]), list(range(2, 218)), fit)

    def test_the_type_and_order_of_the_array_do_not_matter(self):
        plain = self.clump(SCAN).stdout
        for dtype in [">i4", "<u8", "<f4"]:
            np.save("scan.npy", np.asfortranarray(make_scan(dtype)))
            self.assertEqual(self.clump(SCAN).stdout, plain)

    def test_huge_and_negative_labels_keep_every_digit(self):
        scan = make_scan("i8")
        scan[scan == 7], scan[scan == 40] = 2**62 + 1, -5
        np.save("scan.npy", scan)
        self.assertEqual(self.ids(SCAN), [-5, 9, 300, 2**62 + 1])
        self.assertIn("id -5", self.clump(SCAN + "-f yade", status=1).stderr)

    def test_what_is_no_scan_is_refused(self):
        self.assert_stopped("--labels box.obj --output-dir new", 1, "a volume")
        np.save("scan.npy", make_scan() / 8)
        self.assert_stopped(SCAN + "-o a.csv", 1, "whole numbers")

    def test_a_grain_that_fails_is_left_out(self):
        done = self.clump(SCAN + "--min-radius 2 -o a.csv --summary s.csv", status=1)
        self.assertIn("label 9: no sphere", done.stderr)
        self.assertEqual({row["id"] for row in table("a.csv")}, {"7", "40", "300"})
        rows = table("s.csv")
        self.assertEqual([(row["id"], row["on_border"], bool(row["error"])) for row in rows],
                         [("7", "0", False), ("9", "0", True), ("40", "0", False),
                          ("300", "1", False)])
        self.assertEqual(sorted(contents()), ["a.csv", "box.obj", "s.csv", "scan.npy"])

    def test_a_folder_gets_a_file_for_each_grain(self):
        self.clump(SCAN + "--output-dir out -o out/all.yade")
        rows = np.loadtxt("out/all.yade")
        for row in table("out/summary.csv"):
            own = spheres(Path(f"out/scan_{row['id']}.csv").read_text())
            np.testing.assert_array_equal(own, rows[rows[:, 4] == int(row["id"]), :4])
            voxels = (make_scan() == int(row["id"])).sum()
            self.assertAlmostEqual(float(row["target_volume"]), voxels)

    @unittest.skipUnless(vtk_to_numpy, "needs VTK")
    def test_vtk_reads_the_ids(self):
        rows = spheres(self.clump(SCAN + "-o - -o a.vtk -o a.vtp").stdout)
        for reader, path in [(vtkPolyDataReader(), "a.vtk"), (vtkXMLPolyDataReader(), "a.vtp")]:
            reader.SetFileName(path)
            reader.Update()
            data = reader.GetOutput()
            arrays = [data.GetPointData().GetArray("id"), data.GetPoints().GetData(),
                      data.GetPointData().GetArray("radius")]
            np.testing.assert_array_equal(np.column_stack(list(map(vtk_to_numpy, arrays))), rows)

    def test_every_byte_is_the_same_at_any_thread_count(self):
        np.save("scan.npy", make_packing(4))
        for threads in "125":
            self.clump(SCAN + f"--output-dir {threads} -o {threads}/all.csv -j {threads}")
        self.assertEqual(len(contents("1")), 64 + 3)
        self.assertEqual(contents("1"), contents("2"))
        self.assertEqual(contents("1"), contents("5"))


if __name__ == "__main__":
    unittest.main()
