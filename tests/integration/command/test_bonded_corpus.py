"""Bonded fills of the real shapes under MSS_CORPUS, judged against their triangles by VTK."""
import os
import sys
import unittest
from pathlib import Path

from harness import SKIPPED, np
from test_bonded import BondedTest, anisotropy, read_data, relative_gaps

try:
    from scipy.sparse import coo_matrix, csgraph
    from vtkmodules.vtkFiltersCore import vtkImplicitPolyDataDistance, vtkMassProperties
    from vtkmodules.vtkIOGeometry import vtkSTLReader
except ImportError:
    sys.exit(SKIPPED)


class Corpus(BondedTest):
    def judge(self, path):
        reader, body, surface = vtkSTLReader(), vtkMassProperties(), vtkImplicitPolyDataDistance()
        reader.SetFileName(str(path))
        reader.Update()
        body.SetInputData(reader.GetOutput())
        surface.SetInput(reader.GetOutput())
        radius = (0.59 * body.GetVolume() / 2000 / (np.pi / 3 * (1.5**4 - 1) / 0.5))**(1 / 3)
        report = self.report(f"--inside {path} --spheres {radius},{1.5 * radius} --bonds 0.1 "
                             "--solid-fraction max --density 2650 -o a.data")
        atoms, bonds = read_data("a.data")
        radii, centres = atoms[:, 3] / 2, atoms[:, 5:]
        volumes = 4 / 3 * np.pi * radii**3
        gaps = relative_gaps(centres, radii)
        self.assertGreater(gaps.min(), 0)
        np.testing.assert_array_equal(np.argwhere(gaps < 0.1), bonds)
        self.assertLess(max([surface.EvaluateFunction(at) for at in centres] + radii), 0)
        self.assertGreater(volumes.sum() / body.GetVolume(), 0.56)
        self.assertGreater(2 * len(bonds) / len(atoms), 5.5)
        self.assertAlmostEqual(volumes @ atoms[:, 4] / (2650 * body.GetVolume()), 1, delta=1e-6)
        graph = coo_matrix((np.ones(len(bonds)), bonds.T), shape=gaps.shape)
        self.assertEqual(csgraph.connected_components(graph, directed=False)[0], 1)
        self.assertLess(anisotropy(centres, bonds), 0.03)
        self.assertEqual((report["unmet"], report["warnings"]), ([], []))

    def test_each_shape_is_filled_densely_in_one_piece(self):
        paths = sorted(Path(os.environ["MSS_CORPUS"], "particles").glob("*.stl"))
        self.assertTrue(paths)
        for path in paths:
            with self.subTest(path.name):
                self.judge(path)


if __name__ == "__main__":
    if not os.environ.get("MSS_CORPUS"):
        sys.exit(SKIPPED)
    unittest.main()
