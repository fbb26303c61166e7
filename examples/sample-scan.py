#!/usr/bin/python3
"""Writes a noisy grey scan of 27 rounded grains that press on each other: sample-scan.py OUT.npy"""

import sys

import numpy as np

GRAINS_A_SIDE = 3
PITCH = 22  # Voxels from one grain's centre to the next.
MARGIN = 5
PORE, SOLID, NOISE = 50, 190, 6  # Grey values.


def main(path: str) -> None:
    random = np.random.default_rng(1)
    shape = (GRAINS_A_SIDE * PITCH + 2 * MARGIN,) * 3
    points = np.moveaxis(np.indices(shape), 0, 3)
    depth = np.full(shape, -1.0)  # About the distance into the solid, in voxels.
    for place in np.ndindex((GRAINS_A_SIDE,) * 3):
        centre = MARGIN + PITCH * (np.array(place) + 0.5) + random.uniform(-0.5, 0.5, 3)
        axes = np.linalg.qr(random.normal(size=(3, 3)))[0]
        half_lengths = PITCH * random.uniform([0.38, 0.44, 0.52], [0.44, 0.52, 0.58])
        reach = np.linalg.norm((points - centre) @ axes / half_lengths, ord=2.6, axis=3)
        depth = np.maximum(depth, half_lengths.mean() * (1 - reach))
    grey = np.interp(depth, [-1, 1], [PORE, SOLID]) + random.normal(0, NOISE, shape)
    np.save(path, grey.astype(np.uint8))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
