"""C, Python and the command give the same spheres, or all refuse, for random sets of options."""
import os
import random
import subprocess
import unittest
import warnings
from pathlib import Path

from harness import COMMAND, CommandTest, make_scan, np, write_box

import libmss

SHAPES = [("bar.obj", {}), ("grain.npy", {}),
          ("grain.npy", {"surface": libmss.VolumeSurface.VOXELS}),
          ("outline.csv", {"planar": 1}), ("image.npy", {"planar": 1})]
RANGES = {"dice": (0.6, 0.95), "volume_error": (0.03, 0.3), "min_radius": (0.5, 2),
          "max_radius": (2, 4), "max_protrusion": (0.01, 1)}
SWITCHES = ["refine", "match_volume", "match_packing", "largest_piece"]
FLAGS = {"max_spheres": "-n {}", "surface": "--surface voxels", "planar": "--2d"}


def flag(name, value):
    usual = "--" + name.replace("_", "-") + ("" if name in SWITCHES else " {}")
    return FLAGS.get(name, usual).format(value).split()


def printed(*words):
    return subprocess.run(words, capture_output=True, check=False).stdout


class Clients(CommandTest):
    def test_all_give_the_same_spheres(self):
        warnings.simplefilter("ignore", libmss.MssWarning)
        write_box("bar.obj", (19, 11, 8))
        np.save("grain.npy", make_scan() % 33 == 7)
        np.save("image.npy", make_scan()[:, :, 8] % 33 == 7)
        Path("outline.csv").write_text("0,0\n20,0\n14,9\n2,12\n")
        draws, made = int(os.environ.get("MSS_DRAWS", 60)), 0
        for seed in range(draws):
            draw = random.Random(seed)
            path, options = SHAPES[seed % len(SHAPES)]
            options = {**options, "max_spheres": draw.randint(1, 20)}
            for name in draw.sample([*RANGES, *SWITCHES], draw.randint(2, 3)):
                options[name] = draw.uniform(*RANGES[name]) if name in RANGES else 1
            try:
                wanted = libmss.clump(path, **options).to_bytes()
            except libmss.Error:
                wanted = b""
            made += bool(wanted)
            flags = [word for option in options.items() for word in flag(*option)]
            self.assertEqual(printed(COMMAND, path, *flags), wanted, (path, options))
            fields = [f"{name}={float(value)}" for name, value in options.items()]
            self.assertEqual(printed(os.environ["MSS_CLIENT"], path, *fields), wanted,
                             (path, options))
        self.assertGreater(made, draws / 2)


if __name__ == "__main__":
    unittest.main()
