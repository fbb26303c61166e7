"""Inputs that invite a wrong result with no word said, and the right result for each."""
import json
import unittest
from pathlib import Path

from harness import CommandTest, np, spheres, table, voxel_centres, write_box


def write_tubes(path, *tubes, sides=24):
    """Closed tubes, each given as rings of a centre, two axes across, and a radius."""
    lines, first = [], 1
    angles = 2 * np.pi * np.arange(sides) / sides
    for rings in tubes:
        for centre, u, v, radius in rings:
            points = centre + radius * (np.outer(np.cos(angles), u) + np.outer(np.sin(angles), v))
            lines += ["v %.9g %.9g %.9g" % tuple(point) for point in points]
        grid = first + np.arange(len(rings) * sides).reshape(-1, sides)
        turned = np.roll(grid, -1, axis=1)
        quads = np.stack([grid[:-1], turned[:-1], turned[1:], grid[1:]], -1).reshape(-1, 4)
        lines += ["f " + " ".join(map(str, face)) for face in [*quads, grid[0, ::-1], grid[-1]]]
        first += grid.size
    Path(path).write_text("\n".join(lines) + "\n")


def turned(profile, centre=(0, 0, 0)):
    """The rings of a solid of revolution, from heights and radii."""
    return [(np.add(centre, [0, 0, z]), [1, 0, 0], [0, 1, 0], radius) for z, radius in profile]


def ball(centre=(0, 0, 0)):
    return turned([(-np.cos(t), np.sin(t)) for t in np.linspace(0.05, np.pi - 0.05, 32)], centre)


class Cases(CommandTest):
    def report(self, line):
        self.clump(line + " --report r.json -o a.csv")
        report = json.loads(Path("r.json").read_text())
        return {**report, **report["fit"], "said": " ".join(report["warnings"])}

    def test_matching_the_volume_never_shatters_or_strays(self):
        write_tubes("cone.obj", turned([(0, 1), (3, 0.001)]))
        write_tubes("far.obj", *[ball([40 * i, 30 * (i % 2), 9 * i]) for i in range(4)])
        for line in ["cone.obj -n 30 --max-protrusion 0.005", "far.obj -n 2 --refine"]:
            free, matched = self.report(line), self.report(line + " --match-volume")
            self.assertEqual(matched["pieces"], free["pieces"])
            self.assertGreater(matched["dice"], free["dice"] - 0.01)
            self.assertIn("not matched", matched["said"])

    def test_a_signed_error_is_met_between_too_few_spheres_and_too_many(self):
        np.save("a.npy", np.linalg.norm((voxel_centres(np.ones((40, 30, 24))) - [20, 15, 12])
                                        / [18, 13, 10], axis=3) < 1)
        for surface in ["smooth", "voxels"]:
            report = self.report(f"a.npy --volume-error 0.01 --surface {surface}")
            self.assertEqual(report["stop_reason"], "mass")
            self.assertLessEqual(abs(report["volume_error"]), 0.01)

    def test_a_hopeless_goal_is_given_up(self):
        report = self.report("box.obj --rule masked")
        self.assertEqual(report["stop_reason"], "out_of_reach")
        self.assertLess(report["spheres"], 20000)

    def test_the_default_grid_keeps_fibres_and_scattered_bodies(self):
        arc = [np.array([np.cos(t), np.sin(t), 0]) for t in np.linspace(0, 4, 60)]
        write_tubes("fibre.obj", [(50 * out + [0, 0, i], [0, 0, 1], out, 0.4)
                                  for i, out in enumerate(arc)], sides=12)
        self.assertGreater(self.report("fibre.obj -n 300")["dice"], 0.7)
        write_tubes("far.obj", *[ball([60 * i, 150 * (i % 2), 40 * i]) for i in range(4)])
        self.assertGreater(self.report("far.obj -n 4 --refine")["dice"], 0.985)

    def test_speckle_pores_are_named(self):
        solid = np.linalg.norm(voxel_centres(np.ones((40,) * 3)) - 20, axis=3) < 18
        np.save("a.npy", solid & (np.random.default_rng(1).random(solid.shape) > 0.01))
        self.assertIn("--fill-cavities", self.report("a.npy -n 10")["said"])
        self.assertGreater(self.report("a.npy -n 10 --fill-cavities")["dice"], 0.95)

    def test_no_sphere_is_useless_and_none_that_helps_is_missing(self):
        write_box("cube.obj", (1, 1, 1))
        self.assertAlmostEqual(spheres(self.clump("cube.obj --min-radius 0.497").stdout)[0, 3], 0.5)
        write_tubes("ball.obj", ball(), sides=64)
        self.assertEqual(self.report("ball.obj -n 3 --refine")["spheres"], 1)
        np.save("a.npy", np.ones((2, 2, 2), bool))
        self.assertEqual(self.report("a.npy -n 10 --refine")["spheres"], 1)
        self.assertEqual(len(spheres(self.clump("box.obj -n 1000 --refine").stdout)), 1000)

    def test_a_centred_template_is_noticed_and_can_be_aligned(self):
        write_tubes("cone.obj", turned([(0, 1), (3, 0.2)], (100, 200, 300)))
        placed = self.report("cone.obj -n 8 -o t.mol")
        self.assertIn("--align", self.report("cone.obj --clump t.mol")["said"])
        self.assertAlmostEqual(self.report("cone.obj --clump t.mol --align")["dice"],
                               placed["dice"], delta=0.02)

    def test_what_is_written_is_read(self):
        self.clump("box.obj -n 5 --frame principal -o a.csv")
        rows = spheres(Path("a.csv").read_text())
        for name in ["json", "lammps", "liggghts", "yade", "dem-engine", "kratos", "vtk", "vtp"]:
            self.clump(f"box.obj -n 5 --frame principal -f {name} -o a.{name}")
            np.testing.assert_allclose(spheres(self.clump(f"--clump a.{name}").stdout), rows,
                                       atol=1e-12, err_msg=name)

    def test_lists_are_text_as_editors_save_it_and_names_are_no_formulas(self):
        for name in ["=1+1.obj", "a b.obj"]:
            write_box(name)
        for encoding, end in [("utf-16", "\r\n"), ("utf-8-sig", "\r")]:
            Path("a.lst").write_bytes(end.join(["=1+1.obj", '"a b.obj"', "box.obj  "])
                                      .encode(encoding))
            self.clump("--list a.lst -n 1 -d 8 --output-dir out")
            self.assertEqual([row["name"] for row in table("out/summary.csv")],
                             ["'=1+1", "a b", "box"])

    def test_a_small_clump_with_a_true_mass_is_warned_of(self):
        self.assertIn("--match-packing", self.clump("box.obj -n 20 -o a.mol").stderr)
        self.assertNotIn("warning", self.clump("box.obj -n 20 --match-packing -o a.mol").stderr)

    def test_a_cut_is_written_as_a_packing(self):
        rows = spheres(self.clump("box.obj -n 4 --cut 1,0,0,1 --cut 0,1,0,1.5").stdout)
        self.assertEqual(list(rows[:, 0]), sorted([1, 2, 3, 4] * 4))
        self.assertTrue((abs(rows[:, 1] - 1) >= rows[:, 4] - 1e-9).all())
        self.clump("box.obj -n 20 -o a.csv")
        self.clump("--clump a.csv -n 10 --cut 1,1,0,2.5 --density 2 -o a.data")
        whole = json.loads(self.clump("--clump a.csv -f json --density 2").stdout)["mass"]
        self.assertAlmostEqual(np.loadtxt("a.rigid", skiprows=2)[:, 1].sum(), whole)


if __name__ == "__main__":
    unittest.main()
