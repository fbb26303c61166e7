"""The MPI example against a single process, on this machine alone."""
import os
import shutil
import sys
import unittest

from harness import SKIPPED, CommandTest, contents, make_packing, np, write_box

PROGRAM = os.environ.get("MSS_CLUMP_MPI")

# Open MPI's settings: more ranks than cores, shared memory between them, and loopback for its own
# daemon. It keeps memory to the end, which is no leak of ours.
SETTINGS = {"OMPI_MCA_pml": "ob1", "OMPI_MCA_btl": "self,vader",
            "OMPI_MCA_oob_tcp_if_include": "127.0.0.0/8", "OMPI_MCA_mpi_yield_when_idle": "1",
            "ASAN_OPTIONS": "detect_leaks=0"}


class Mpi(CommandTest):
    def on_ranks(self, ranks, line, status=0):
        as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
        launcher = ["mpirun", *as_root, "--oversubscribe", "--host", "localhost",
                    "-n", str(ranks), PROGRAM]
        return self.clump(line, status=status, launcher=launcher, env={**os.environ, **SETTINGS},
                          input="")

    def assert_same_files(self, line, status):
        self.clump(line, status=status)
        os.rename("out", "alone")
        for ranks in [2, 3]:
            shutil.rmtree("out", ignore_errors=True)
            self.on_ranks(ranks, line, status)
            self.assertEqual(contents("out"), contents("alone"))

    def test_a_scan_gives_the_same_files_and_resumes(self):
        np.save("scan.npy", make_packing(3))
        line = "--labels scan.npy -n 5 --refine --output-dir out -o out/all.csv -o out/all.vtk"
        self.assert_same_files(line, 0)
        os.remove("out/scan_5.csv")
        self.assertIn("26 kept", self.on_ranks(3, line + " --resume").stderr)
        self.assertEqual(contents("out"), contents("alone"))

    def test_clumps_are_kept_apart_alike(self):
        np.save("scan.npy", make_packing(3))
        self.assert_same_files("--labels scan.npy -n 5 --refine --keep-apart --output-dir out", 0)

    def test_files_give_the_same_files_though_one_is_bad(self):
        for i in range(6):
            write_box(f"in/{i}.obj", (1 + i, 2, 1))
        self.assert_same_files("none.stl in box.obj box.obj -n 4 -d 8 --output-dir out -f lammps",
                               1)

    def test_wrong_usage_is_told_once(self):
        self.assertEqual(self.on_ranks(3, "box.obj -n 0", 2).stderr.count("--spheres takes"), 1)


if __name__ == "__main__":
    if not PROGRAM or not shutil.which("mpirun"):
        sys.exit(SKIPPED)
    unittest.main()
