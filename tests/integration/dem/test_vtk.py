"""VTK reads our spheres, surfaces and images, and NumPy our arrays."""

import json
import unittest

import cases

cases.require(modules=["numpy", "vtkmodules"])

import numpy as np  # noqa: E402
from vtkmodules import vtkFiltersCore, vtkIOGeometry, vtkIOLegacy, vtkIOXML  # noqa: E402
from vtkmodules.util.numpy_support import vtk_to_numpy  # noqa: E402


class Vtk(cases.Case):
    def read(self, reader, name):
        complaints = []
        for event in ["ErrorEvent", "WarningEvent"]:
            reader.AddObserver(event, lambda *arguments: complaints.append(arguments))
        reader.SetFileName(str(self.folder / name))
        reader.Update()
        self.assertEqual(complaints, [])
        return reader.GetOutput()

    def test_spheres(self):
        readers = {"vtk.vtk": vtkIOLegacy.vtkPolyDataReader,
                   "vtp.vtp": vtkIOXML.vtkXMLPolyDataReader}
        for case in ["target", "awkward-name"]:
            self.write(case)
            for name, reader in readers.items():
                with self.subTest(case=case, name=name):
                    data = self.read(reader(), name)
                    radii = vtk_to_numpy(data.GetPointData().GetScalars("radius"))
                    centres = vtk_to_numpy(data.GetPoints().GetData())
                    self.assertEqual(np.column_stack([centres, radii]).tolist(), cases.SPHERES)
                    diameters = vtk_to_numpy(data.GetPointData().GetArray("diameter"))
                    self.assertEqual(list(diameters), list(2 * radii))
                    cells = [data.GetCell(i).GetPointId(0) for i in range(data.GetNumberOfVerts())]
                    self.assertEqual(cells, [0, 1, 2])

    def test_surface(self):
        self.write("union")
        surface = self.read(vtkIOGeometry.vtkSTLReader(), "stl.stl")
        faults = vtkFiltersCore.vtkFeatureEdges()
        faults.SetInputData(surface)
        faults.FeatureEdgesOff()
        faults.BoundaryEdgesOn()
        faults.NonManifoldEdgesOn()
        faults.Update()
        self.assertEqual(faults.GetOutput().GetNumberOfCells(), 0)
        measures = vtkFiltersCore.vtkMassProperties()
        measures.SetInputData(surface)
        self.assert_close([1000 * measures.GetVolume()], [cases.UNION[1]], 0.005)

    def check_field(self, case):
        self.write(case)
        grid = json.loads((self.folder / "report.json").read_text())["grid"]
        array = np.load(self.folder / "field.npy")
        image = self.read(vtkIOXML.vtkXMLImageDataReader(), "field.vti")
        self.assertEqual(list(array.shape), grid["shape"])
        self.assertEqual(list(image.GetDimensions()), grid["shape"])
        self.assertEqual(np.count_nonzero(array > 0), grid["solid_voxels"])
        values = vtk_to_numpy(image.GetPointData().GetScalars("residual"))
        self.assertTrue(np.array_equal(values.reshape(array.shape, order="F"), array))
        index, point = [5, 3, 2], [0, 0, 0]
        image.TransformIndexToPhysicalPoint(index, point)
        centre = grid["origin"] + (np.add(index, 0.5) * grid["voxel_size"]) @ grid["axes"]
        np.testing.assert_allclose(point, centre, atol=1e-10)
        return grid

    def test_field(self):
        self.check_field("box-field")

    def test_field_on_a_turned_grid_in_several_pieces(self):
        axes = np.array(self.check_field("rod-field")["axes"])
        self.assertFalse(np.allclose(axes, axes.T))
        with open(self.folder / "field.vti", "rb") as image:
            self.assertGreater(image.read(4096).count(b"<Piece"), 1)


if __name__ == "__main__":
    unittest.main()
