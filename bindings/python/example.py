"""Turns a mesh or a volume into 20 refined spheres, and prints them.

    python3 example.py grain.stl
"""

import sys

import libmss

if len(sys.argv) != 2:
    sys.exit("usage: example.py SHAPE")

clump = libmss.clump(sys.argv[1], max_spheres=20, refine=True)
print(clump.spheres)
print("Dice", clump.dice())
