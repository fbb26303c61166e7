"""Independent parsers read our JSON, XML and MercuryDPM files, and the transforms hold."""

import json
import unittest
from xml.etree import ElementTree

import cases

NAME = "\n7 atoms\r\n1 mass\n#format x_y_z\nCoords\n</a>]]>--> \"$x\" \\ \ufffd é\x01 &" * 6
BODY_KEYS = {"volume", "mass", "centroid", "principal_moments", "principal_axes"}


def apply(transform, point):
    return [transform["scale"] * sum(a * b for a, b in zip(row, point)) + shift
            for row, shift in zip(transform["rotation"], transform["translation"])]


class Documents(cases.Case):
    def load(self, name):
        return json.loads((self.folder / name).read_text(encoding="utf-8"),
                          parse_constant=self.fail)

    def rows(self, name, skip=0):
        lines = (self.folder / name).read_text().splitlines()[skip:]
        return [[float(word) for word in line.split(",")] for line in lines]

    def test_names_stay_text(self):
        self.write("awkward-name")
        self.assertEqual(self.load("json.json")["name"], NAME)
        self.assertEqual(self.load("report.json")["name"], NAME)
        spaced = NAME.translate({1: " ", 10: " ", 13: " "})
        self.assertEqual(ElementTree.parse(self.folder / "vtp.vtp").getroot().get("name"), spaced)
        self.assertEqual(ElementTree.parse(self.folder / "svg.svg").findtext("{*}title"), spaced)

    def test_json(self):
        self.write("target")
        clump = self.load("json.json")
        self.assertEqual([[s[key] for key in "xyzr"] for s in clump["spheres"]], cases.SPHERES)
        self.assert_body("target", 3, clump["mass"], clump["principal_moments"], 1e-12)
        self.assertEqual((clump["frame"], clump["body"]), ("input", "target"))
        self.assertEqual(apply(clump["transform"], [1, 2, 3]), [1, 2, 3])

    def test_report(self):
        self.write("target")
        report = self.load("report.json")
        self.assertEqual((report["stop_reason"], report["warnings"]), ("none", []))
        for key, case in [("target", "target"), ("clump", "union")]:
            body = report[key]
            self.assertLessEqual(BODY_KEYS, set(body))
            self.assert_body(case, report["spheres"], body["mass"], body["principal_moments"], 1e-4)
        fit, ratio = report["fit"], cases.UNION[1] / cases.BOX[1]
        found = [1 + fit["volume_error"], fit["covered"] + fit["outside"], report["dice"]]
        self.assert_close(found, [ratio, ratio, 2 * fit["covered"] / (1 + ratio)], 2e-3)
        self.assertEqual((fit["pieces"], report["grid"]["triangles"]), (1, 12))

    def test_the_reported_transform_gives_the_dem_files(self):
        for case in ["target", "union"]:
            self.write(case)
            transform = self.load("report.json")["transform"]
            rows = self.rows("dem-engine.csv", skip=1)
            self.assertEqual(rows, self.rows("mercurydpm/Clump/Clump.txt"))
            self.assertEqual(len(rows), 3)
            for row, sphere in zip(rows, cases.SPHERES):
                for found, expected in zip(row, apply(transform, sphere[:3]) + sphere[3:]):
                    self.assertAlmostEqual(found, expected, places=12)

    def test_mercurydpm(self):
        self.write("target")
        ((mass,),) = self.rows("mercurydpm/Inertia/Mass.txt")
        tensor = sum(self.rows("mercurydpm/Inertia/TOI.txt"), [])
        _, true_mass, (a, b, c) = cases.BOX
        self.assert_close([mass, *tensor], [true_mass, a, 0, 0, 0, b, 0, 0, 0, c], 1e-12)
        self.assertEqual(self.rows("mercurydpm/Inertia/PD.txt"), [[1, 0, 0], [0, 1, 0], [0, 0, 1]])


if __name__ == "__main__":
    unittest.main()
