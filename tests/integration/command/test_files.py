"""Batches of files."""
import json
import os
import unittest
from pathlib import Path

from harness import CommandTest, contents, table, write_box

QUICK = " -n 3 -d 8 "


class Files(CommandTest):
    def test_each_file_is_what_a_single_run_writes(self):
        write_box("in/long.obj", (4, 1, 1))
        self.clump("box.obj in/long.obj --output-dir a/b -f lammps -f json -f report -f mercurydpm"
                   + QUICK)
        self.clump("in/long.obj -o long.mol -o long.json --report long.report.json "
                   "-o long -f mercurydpm" + QUICK)
        single = {name: data for name, data in contents().items() if name.startswith("long")}
        self.assertEqual(len(single), 7)
        self.assertEqual({name: contents("a/b")[name] for name in single}, single)

    def test_the_summary_agrees_with_the_report(self):
        self.clump("box.obj --output-dir out -f report --density 3" + QUICK)
        (row,), report = table("out/summary.csv"), json.loads(Path("out/box.json").read_text())
        self.assertEqual([row[key] for key in ["id", "input", "spheres", "stop_reason", "error"]],
                         ["1", "box.obj", "3", "spheres", ""])
        self.assertAlmostEqual(float(row["dice"]), report["dice"], 9)
        for name in ["target", "clump"]:
            body = report[name]
            self.assertEqual([float(value) for key, value in row.items() if key.startswith(name)],
                             [body["volume"], body["mass"], *body["centroid"],
                              *body["principal_moments"]])

    def test_names_never_clash(self):
        names = {"a/g.obj": "g", "b/G.obj": "G-3", "g-2.obj": "g-2", "c/g.OBJ": "g-4",
                 "Summary.obj": "Summary-2", "g.csv.obj": "g.csv-2", "...obj": "particle",
                 'x, "y".obj': 'x, "y"'}
        for i, path in enumerate(names):
            write_box(path, (1 + i, 1, 1))
        self.clump("--output-dir out -n1 -d4", *names)
        rows = table("out/summary.csv")
        self.assertEqual({row["input"]: row["name"] for row in rows}, names)
        self.assertEqual([round(float(row["target_volume"])) for row in rows], list(range(1, 9)))
        self.assertEqual(len(list(Path("out").glob("*.csv"))), len(names) + 1)

    def test_lists_and_folders_name_inputs(self):
        for name in ["b.obj", "a b.OBJ", "notes.txt", ".hidden.obj"]:
            write_box("in/" + name)
        Path("list.txt").write_bytes(b"\xef\xbb\xbfin/b.obj\r\n\r\n# none.obj\nin/a b.OBJ")
        self.clump("in --list list.txt --output-dir out" + QUICK)
        self.assertEqual([row["input"] for row in table("out/summary.csv")],
                         ["in/a b.OBJ", "in/b.obj", "in/b.obj", "in/a b.OBJ"])
        self.assert_stopped("--list none.txt --output-dir new", 1, "none.txt")
        self.assert_stopped("--list - --output-dir new", 1, "no input", input="\n")
        self.assert_stopped("--list scan.npy --output-dir new", 1, "not a path")

    def test_bad_particles_are_reported_and_the_rest_finish(self):
        Path("junk.stl").write_text("not a shape\n")
        os.makedirs("out/scan.vtk")
        for threads in "13":
            done = self.clump("none.stl junk.stl box.obj scan.npy --output-dir out -f csv -f vtk -q"
                              + QUICK + "-j" + threads, status=1)
            self.assertRegex(done.stderr, r"(?s)none.stl: .*junk.stl: .*scan.vtk: .*3 of 4")
            self.assertEqual([bool(row["error"]) for row in table("out/summary.csv")],
                             [True, True, False, True])
            self.assertEqual(sorted(contents("out")),
                             [".mss-clump.state", "box.csv", "box.vtk", "summary.csv"])

    def test_inputs_are_not_replaced(self):
        self.clump("box.obj -o shape.stl" + QUICK)
        self.assert_stopped("box.obj shape.stl --output-dir . -f stl", 2, "is an input")

    def test_every_byte_is_the_same_at_any_thread_count(self):
        for i in range(12):
            write_box(f"in/{i}.obj", (1 + i * 7 % 5, 2, 1))
        for threads in "125":
            self.clump(f"in --output-dir {threads} -j {threads} --refine" + QUICK)
        self.assertEqual(contents("1"), contents("2"))
        self.assertEqual(contents("1"), contents("5"))


if __name__ == "__main__":
    unittest.main()
