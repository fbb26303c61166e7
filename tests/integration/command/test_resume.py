"""Resuming, and shards."""
import os
import re
import signal
import subprocess
import unittest
from pathlib import Path

from harness import COMMAND, CommandTest, contents, make_packing, np, table, write_box

FILES = "in -n 3 -d 8 --output-dir out "
STATE = Path("out/.mss-clump.state")


class Resume(CommandTest):
    def setUp(self):
        super().setUp()
        for i in range(5):
            write_box(f"in/{i}.obj", (1 + i, 2, 1))

    def kept(self, line):
        return int(re.search(r"(\d+) kept", self.clump(line + " --resume").stderr)[1])

    def test_only_what_is_missing_or_altered_is_done_again(self):
        self.clump(FILES)
        whole, untouched = contents("out"), os.stat("out/0.csv")
        os.remove("out/1.csv")
        Path("out/2.csv").write_bytes(whole["2.csv"].replace(b"5", b"6", 1))
        os.remove("out/summary.csv")
        self.assertEqual(self.kept(FILES + "-j 3"), 3)
        self.assertEqual(contents("out"), whole)
        self.assertEqual(os.stat("out/0.csv").st_mtime_ns, untouched.st_mtime_ns)

    def test_a_file_within_an_output_folder_is_missed(self):
        self.clump(FILES + "-f mercurydpm")
        os.remove("out/3/Inertia/Mass.txt")
        self.assertEqual(self.kept(FILES + "-f mercurydpm"), 4)

    def test_a_changed_input_is_noticed_whatever_its_date(self):
        self.clump(FILES)
        before = os.stat("in/3.obj")
        write_box("in/3.obj", (9, 2, 1))
        os.utime("in/3.obj", ns=(before.st_atime_ns, before.st_mtime_ns))
        os.utime("in/4.obj", (0, 0))
        self.assertEqual(self.kept(FILES), 4)
        self.assertAlmostEqual(float(table("out/summary.csv")[3]["target_volume"]), 18)

    def test_changed_options_are_noticed(self):
        for change in ["-n 4", "--density 2", "-f vtk", "--frame principal", "--max-weight 1"]:
            self.clump(FILES)
            self.assertEqual(self.kept(FILES + change), 0, change)
            self.assertEqual(self.kept(FILES + change), 5, change)

    def test_a_damaged_state_loses_only_time(self):
        self.clump(FILES)
        whole, state = contents("out"), STATE.read_bytes()
        for damaged, kept in [(state[:-9], 4), (state[:-20] + b"?" + state[-19:], 4),
                              (state.replace(b"state 1", b"state 2"), 0), (b"", 0)]:
            STATE.write_bytes(damaged)
            self.assertEqual(self.kept(FILES), kept)
            self.assertEqual(contents("out"), whole)

    def stop_midway(self, line, number):
        """The run blocks on its last input, a pipe, once the others are done."""
        os.mkfifo("z.obj")
        with subprocess.Popen([COMMAND, *line.split()], stderr=subprocess.DEVNULL) as process:
            with open("z.obj", "w"):
                process.send_signal(number)
        os.remove("z.obj")
        write_box("z.obj")
        return process.returncode

    def test_a_stopped_run_leaves_whole_files_and_is_taken_up(self):
        for number, status in [(signal.SIGKILL, -9), (signal.SIGINT, 1), (signal.SIGTERM, 1)]:
            line = f"in z.obj -n 3 -d 8 -j 1 --output-dir out{number}"
            self.assertEqual(self.stop_midway(line, number), status)
            left = contents(f"out{number}")
            self.assertEqual(self.kept(line), 5)
            self.clump("in z.obj -n 3 -d 8 --output-dir whole")
            whole = contents("whole")
            self.assertEqual(contents(f"out{number}"), whole)
            del left[STATE.name]
            self.assertEqual(left, {f"{i}.csv": whole[f"{i}.csv"] for i in range(5)})
            os.remove("z.obj")

    def test_a_scan_is_taken_up_without_a_folder(self):
        np.save("scan.npy", make_packing(3))
        line = "--labels scan.npy -n 4 -o all.csv"
        self.assertEqual(self.kept(line), 0)
        whole = Path("all.csv").read_bytes()
        os.remove("all.csv")
        self.assertEqual(self.kept(line), 27)
        self.assertEqual(Path("all.csv").read_bytes(), whole)
        np.save("scan.npy", make_packing(3)[::-1])
        self.assertEqual(self.kept(line), 0)

    def test_shards_share_out_the_work_and_are_gathered(self):
        write_box("again/3.obj")
        np.save("scan.npy", make_packing(2))
        for source, count, first, everything in [("in again -d 8", 6, 1, ""),
                                                 ("--labels scan.npy", 8, 0, " -o {}/all.vtp")]:
            line, whole, parts = source + " -n 3 --output-dir ", f"whole{count}", f"parts{count}"
            self.clump(line + whole + everything.format(whole))
            for shard in range(first, first + 3):
                self.clump(line + f"{parts} --shard {shard}/3")
            rows = [row for i in "123" for row in table(f"{parts}/summary.{i}-of-3.csv")]
            self.assertCountEqual(rows, table(f"{whole}/summary.csv"))
            self.assertEqual(self.kept(line + f"{parts} --shard 3/3"), 2)
            self.assertEqual(self.kept(line + parts + everything.format(parts)), count)
            self.assertEqual({name: data for name, data in contents(parts).items()
                              if "-of-3" not in name}, contents(whole))

    def test_a_shard_may_be_empty(self):
        self.clump(FILES + "--shard 7/9")
        self.assertEqual(table("out/summary.7-of-9.csv"), [])


if __name__ == "__main__":
    unittest.main()
