"""Builds the C library from the source tree around this folder, and bundles it in the package."""

import json
import pathlib
import shutil
import subprocess
import sys
import tempfile

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py
from wheel.bdist_wheel import bdist_wheel

SOURCE = pathlib.Path(__file__).resolve().parents[2]


def build_library(folder: str) -> str:
    """Returns the path of the shared library."""
    if not (SOURCE / "include/mss.h").exists():
        sys.exit("libmss is built from its whole source tree: pip install ./bindings/python")
    subprocess.run(["meson", "setup", folder, str(SOURCE), "-Ddefault_library=shared",
                    "-Dexamples=false", "-Dtests=disabled"], check=True)
    subprocess.run(["meson", "compile", "-C", folder, "mss"], check=True)
    targets = json.loads(subprocess.check_output(["meson", "introspect", "--targets", folder]))
    return next(str(target["filename"][0]) for target in targets if target["name"] == "mss")


class BuildWithLibrary(build_py):  # type: ignore[misc]
    def run(self) -> None:
        super().run()
        package = SOURCE / "bindings/python" if self.editable_mode else self.build_lib
        with tempfile.TemporaryDirectory() as folder:
            shutil.copy(build_library(folder), pathlib.Path(package, "libmss"))


class PlatformDistribution(Distribution):  # type: ignore[misc]
    def has_ext_modules(self) -> bool:
        return True


class WheelForAnyPython(bdist_wheel):  # type: ignore[misc]
    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(distclass=PlatformDistribution,
      cmdclass={"build_py": BuildWithLibrary, "bdist_wheel": WheelForAnyPython})
