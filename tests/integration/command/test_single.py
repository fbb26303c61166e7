"""Runs with one particle, and the small examples."""
import json
import os
import pty
import signal
import subprocess
import unittest
from pathlib import Path

from harness import COMMAND, CommandTest, contents, make_scan, np, spheres, voxel_centres

BOX = "box.obj -d 16 "
ENDLESS = [COMMAND, *"box.obj -d 60 --dice 0.99999 --refine -j1 -o a.csv".split()]


def protrusion(rows):
    centres, radii = rows[:, :3], rows[:, 3:]
    return max((radii - centres).max(), (centres + radii - [3, 2, 1]).max())


class Single(CommandTest):
    def report(self, line):
        return json.loads(self.clump(line + " --report -").stdout)

    def test_spheres_go_to_standard_output_and_the_summary_to_standard_error(self):
        done = self.clump(BOX + "-n 6 --report r.json")
        report = json.loads(Path("r.json").read_text())
        self.assertTrue(done.stdout.startswith("x,y,z,r\n"))
        self.assertEqual(spheres(done.stdout).shape, (6, 4))
        self.assertLess(protrusion(spheres(done.stdout)), 1e-9)
        *warnings, summary = done.stderr.splitlines()
        self.assertEqual(warnings, ["mss-clump: warning: " + text for text in report["warnings"]])
        self.assertIn(f"box.obj: 6 spheres, Dice {report['dice']:.4f}, stopped at", summary)
        quiet = self.clump(BOX + "-n 6 -q -j 3")
        self.assertEqual((quiet.stdout, quiet.stderr.splitlines()), (done.stdout, warnings))

    def test_each_goal_stops_it(self):
        for line, reason in [("-n 2", "spheres"), ("--dice 0.7", "dice"),
                             ("--min-radius 0.4", "min_radius"), ("--volume-error 0.3", "mass"),
                             ("--inertia-error 0.4", "mass")]:
            self.assertEqual(self.report(BOX + line)["stop_reason"], reason)

    def test_units_frames_and_bodies(self):
        report = self.report(BOX + "-n 4 --scale 2 --density 10")
        self.assertAlmostEqual(report["target"]["mass"], 480)
        moved = spheres(self.clump(BOX + "-n 4 --frame principal").stdout)
        np.testing.assert_allclose(abs(moved), abs(spheres(self.clump(BOX + "-n 4").stdout)
                                                   - [1.5, 1, 0.5, 0]), atol=1e-9)
        text = self.clump(BOX + "-n 4 -f yade --body union --name pebble").stdout
        self.assertIn('# name: "pebble"\n# body: union\n', text)

    def test_placing_and_finishing_options(self):
        rows = spheres(self.clump(BOX + "-n 8 --rule masked --max-radius 0.3").stdout)
        apart = np.linalg.norm(rows[:, None, :3] - rows[:, :3], axis=2) + np.eye(8)
        self.assertLessEqual(rows[:, 3].max(), 0.3)
        self.assertGreater((apart - rows[:, 3] - rows[:, 3:]).min(), -1e-9)
        self.assertGreater(protrusion(spheres(self.clump(BOX + "-n 4 --refine").stdout)), 0.05)
        for bound in [0, 0.02]:
            rows = spheres(self.clump(BOX + f"-n 4 --max-protrusion {bound}").stdout)
            self.assertAlmostEqual(protrusion(rows), bound, delta=0.005)
        self.assertAlmostEqual(self.report(BOX + "-n 4 --match-volume")["clump"]["volume"], 6, 2)

    def test_given_spheres_are_continued_scored_refined_and_converted(self):
        given = "x,y,z,r\n1,1,0.5,0.5\n2.5,1,0.5,0.25\n"
        Path("given.csv").write_text(given)
        more = self.clump(BOX + "--start given.csv -n 5").stdout
        self.assertTrue(more.startswith(given) and len(spheres(more)) == 5)
        volume = 4 / 3 * np.pi * (0.5**3 + 0.25**3)
        scored = self.report(BOX + "--clump given.csv")
        self.assertAlmostEqual(scored["dice"], 2 * volume / (6 + volume), 3)
        self.assertGreater(self.report(BOX + "--clump given.csv --refine")["dice"], 0.5)
        self.assertEqual(self.clump("--clump given.csv --largest-piece --scale 2").stdout,
                         "x,y,z,r\n2,2,1,1\n")

    def test_volumes_are_selected_and_placed(self):
        make_scan(">i2").tofile("scan.raw")
        for source in ["scan.npy", "scan.raw --raw 30,24,20 --raw-type int16 --raw-endian big"]:
            line = source + " -n1 --label 40 --voxel-size 2 --origin -1,0,1"
            target = self.report(line)["target"]
            np.testing.assert_allclose([target["volume"], *target["centroid"]], [9600, 13, 18, 19])
        self.assertAlmostEqual(self.report("scan.npy -n1 --threshold 41")["target"]["volume"], 672)
        self.assertIn("warning: the volume looks labelled", self.clump("scan.npy -qn1").stderr)
        np.save("hollow.npy", np.pad(np.zeros((2, 2, 2), "u1"), 2, constant_values=1))
        filled = self.report("hollow.npy -n1 --fill-cavities")
        self.assertAlmostEqual(filled["target"]["volume"], 216)

    def test_fields_are_those_of_the_finished_clump(self):
        row = spheres(self.clump("scan.npy --label 40 -n1 --field E=e.npy --field clump=c.npy "
                                 "--field residual=r.npy").stdout)[0]
        target, clump, residual = (np.load(name + ".npy") for name in "ecr")
        distances = np.linalg.norm(voxel_centres(clump) - row[:3], axis=3)
        np.testing.assert_array_equal(target > 0, make_scan() == 40)
        self.assertTrue((clump[distances < row[3] - 1e-6] > 0).all())
        self.assertFalse(clump[distances > row[3] + 1e-6].any())
        np.testing.assert_allclose(residual, 2 * target - clump, atol=1e-6)

    def test_a_failed_run_leaves_nothing(self):
        Path("junk.stl").write_text("not a shape\n")
        self.assert_stopped("none.stl -o a.csv", 1, "none.stl")
        self.assert_stopped("junk.stl -o a.csv", 1, "junk.stl")
        self.assert_stopped("none.stl -o none/a.csv", 1, "there is no folder none")
        for limit, words in [("triangles 5", "triangle"), ("voxels 99", "voxel"),
                             ("memory 1k", "memory")]:
            self.assert_stopped(BOX + "-o a.csv --max-" + limit, 1, words + " limit")

    @unittest.skipUnless(os.path.exists("/dev/full"), "needs /dev/full")
    def test_a_full_disk_takes_back_the_other_files(self):
        with open("/dev/full", "w") as full:
            self.assert_stopped(BOX + "-n2 -o a.csv -f mercurydpm -o m -o -", 1, "No space",
                                stdout=full)
            self.assert_stopped("--help", 1, "No space", stdout=full)

    def test_a_closed_pipe_is_an_error(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.assert_stopped(BOX + "-n2", 1, "Broken pipe", stdout=writer)
        self.assert_stopped("--labels scan.npy -n2", 1, "Broken pipe", stdout=writer)
        os.close(writer)

    def test_a_terminal_shows_a_bar_and_ctrl_c_cancels(self):
        before = contents()
        screen, terminal = pty.openpty()
        with subprocess.Popen(ENDLESS, stderr=terminal) as process:
            os.close(terminal)
            shown = os.read(screen, 4096)
            process.send_signal(signal.SIGINT)
            while b"cancelled" not in shown:
                shown += os.read(screen, 4096)
        os.close(screen)
        self.assertRegex(shown, rb"\A\r[a-z]+ +\[[# ]{30}\] +\d+%")
        self.assertEqual((process.returncode, contents()), (1, before))

    def test_the_sample_grain_is_a_clean_solid_for_each_seed(self):
        volumes = set()
        for seed in ["", "2", "3"]:
            self.clump("grain.stl " + seed, launcher=[os.environ["MSS_SAMPLE_GRAIN"]])
            report = self.report("grain.stl -n1 -d10")
            self.assertEqual(report["warnings"], [])
            volumes.add(report["target"]["volume"])
        self.assertEqual(len(volumes), 3)

    def test_the_embedding_example_prints_its_spheres(self):
        lines = self.clump("", launcher=[os.environ["MSS_EMBED"]]).stdout.splitlines()
        self.assertEqual(np.loadtxt(lines).shape, (10, 4))

    def test_the_stepping_example_stops_at_the_first_small_gain(self):
        lines = self.clump("box.obj", launcher=[os.environ["MSS_STEP"]]).stdout.splitlines()
        gains = np.diff([0] + [float(line.split()[-1]) for line in lines])
        self.assertGreater(gains[:-1].min(), 0.0019)
        self.assertLess(gains[-1], 0.0021)


if __name__ == "__main__":
    unittest.main()
