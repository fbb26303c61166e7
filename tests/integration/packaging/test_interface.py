"""The header, the version script, the built libraries and the bindings all tell the same story."""

import ctypes
import os
import pathlib
import re
import runpy
import shlex
import subprocess
import sys
import tempfile
import unittest

import header
from header import ROOT

# In the bindings, the language has its own way to these.
NOT_WRAPPED = {
    "cpp": r"mss_(version|stop|format)_\w+",
    "fortran": r"mss_\w+_stream",
    "python": r"mss_(\w+_stream|clump_from_triangles|batch_run|file_replace|version_number"
              r"|packing_add_body|(stop|format)_\w+)",
}


def run(*command, **keywords):
    done = subprocess.run(list(map(str, command)), text=True, capture_output=True, **keywords)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def given(name):
    """What the build passed in the environment: a path, or a compiler's command."""
    if not os.environ.get(name):
        raise unittest.SkipTest(f"this build has no {name}")
    return shlex.split(os.environ[name])


def build_and_run(compiler, name, source, *arguments):
    with tempfile.TemporaryDirectory(prefix="mss-test-") as folder:
        pathlib.Path(folder, name).write_text(source)
        run(*compiler, *arguments, name, "-o", "program", cwd=folder)
        return run(pathlib.Path(folder, "program"))


def defined_symbols(*arguments):
    """Pairs of a name and nm's letter for its kind."""
    lines = run("nm", "--portability", "--defined-only", *arguments).splitlines()
    return [tuple(line.split()[:2]) for line in lines if not line.endswith(":")]


class Symbols(unittest.TestCase):
    def test_the_version_script_lists_the_header(self):
        script = (ROOT / "lib/package/mss.map").read_text()
        self.assertCountEqual(re.findall(r"^\s+(\w\S*);", script, re.MULTILINE), header.FUNCTIONS)

    def test_the_shared_library_exports_the_header_with_versions(self):
        symbols = defined_symbols("--dynamic", *given("MSS_SHARED"))
        exported = [name.partition("@@MSS_") for name, kind in symbols if kind != "A"]
        self.assertCountEqual([name for name, _, version in exported if version], header.FUNCTIONS)
        self.assertEqual(len(exported), len(header.FUNCTIONS))

    def test_the_static_library_has_only_our_prefix(self):
        names = {name for name, _ in defined_symbols("--extern-only", *given("MSS_STATIC"))}
        self.assertLessEqual(set(header.FUNCTIONS), names)
        ours_or_the_compilers = ("mss_", "__", ".")
        self.assertEqual([name for name in names if not name.startswith(ours_or_the_compilers)], [])


class Header(unittest.TestCase):
    def compile_alone(self, compiler, language, standard):
        run(*compiler, "-x", language, f"-std={standard}", "-Wall", "-Wextra", "-pedantic",
            "-Werror", "-fsyntax-only", "-I", ROOT / "include", "-", input="#include <mss.h>\n")

    def test_alone_as_c99(self):
        self.compile_alone(given("MSS_CC"), "c", "c99")

    def test_alone_as_cpp11(self):
        self.compile_alone(given("MSS_CXX"), "c++", "c++11")

    def test_one_version_everywhere(self):
        parts = re.findall(r"MSS_VERSION_[A-Z]{5} (\d+)", (ROOT / "include/mss.h").read_text())
        self.assertEqual(".".join(parts), header.VERSION)
        for name, line in [("meson.build", "  version: '%s',"),
                           ("bindings/python/pyproject.toml", 'version = "%s"'),
                           ("examples/debian/changelog", "libmss (%s-")]:
            self.assertIn(line % header.VERSION, (ROOT / name).read_text(), name)


class Bindings(unittest.TestCase):
    """Each language prints the constants, and each struct's size, and its fields' offsets and
    sizes, in the header's order."""

    CONSTANTS = [key for values in header.ENUMS.values() for key in values]

    def layout_in_c(self):
        values = list(self.CONSTANTS)
        for name, fields in header.STRUCTS.items():
            values.append(f"sizeof({name})")
            for field in fields:
                values += [f"offsetof({name}, {field.name})", f"sizeof(({name} *)0)->{field.name}"]
        body = "".join(f'printf("%ld\\n", (long){value});\n' for value in values)
        source = "#include <mss.h>\nint main(void) {\n%s}\n" % body
        return build_and_run(given("MSS_CC"), "layout.c", source, "-I", ROOT / "include").split()

    def test_layout_in_python(self):
        mirror = runpy.run_path(str(ROOT / "bindings/python/libmss/_c.py"))
        values = [int(member) for name in header.ENUMS
                  for member in mirror[name[len("mss_"):].title().replace("_", "")]]
        for name, fields in header.STRUCTS.items():
            values.append(ctypes.sizeof(mirror[name]))
            for field in fields:
                slot = getattr(mirror[name], field.name)
                values += [slot.offset, slot.size]
        self.assertEqual(list(map(str, values)), self.layout_in_c())

    def test_layout_in_fortran(self):
        lines = ["use mss_c", "implicit none"]
        lines += [f"type({name}), target :: a_{name}" for name in header.STRUCTS]
        lines += [f"print *, {constant}" for constant in self.CONSTANTS]
        for name, fields in header.STRUCTS.items():
            lines.append(f"print *, c_sizeof(a_{name})")
            for field in fields:
                lines.append(f"print *, transfer(c_loc(a_{name}%{field.name}), 0_c_intptr_t) &\n"
                             f"- transfer(c_loc(a_{name}), 0_c_intptr_t), &\n"
                             f"c_sizeof(a_{name}%{field.name})")
        printed = build_and_run(given("MSS_FC"), "layout.f90", "\n".join([*lines, "end\n"]),
                                ROOT / "bindings/fortran/mss_c.f90")
        self.assertEqual(printed.split(), self.layout_in_c())

    def test_the_mirrors_are_current(self):
        run(sys.executable, "-B", ROOT / "bindings/mirror.py", "--check")

    def test_every_function_is_wrapped(self):
        def read(pattern):
            return "".join(path.read_text() for path in (ROOT / "bindings").glob(pattern)
                           if path.name != "_c.py")

        python = read("python/libmss/*.py")
        used = {
            "cpp": re.findall(r"mss_\w+", read("cpp/mss.hpp")),
            "fortran": ["mss" + name for name in re.findall(r"\bc(_\w+)", read("fortran/mss.f90"))],
            "python": re.findall(r"lib\.(\w+)", python) + [
                name + end for name in re.findall(r'reader\("(\w+)"', python)
                for end in ["", "_memory"]],
        }
        for language, names in used.items():
            missing = set(header.FUNCTIONS) - set(names)
            self.assertEqual({name for name in missing
                              if not re.fullmatch(NOT_WRAPPED[language], name)}, set(), language)


if __name__ == "__main__":
    unittest.main(verbosity=2)
