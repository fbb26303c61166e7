"""Reads the declarations of mss.h, for the bindings' generator and the checks of the ABI."""

import pathlib
import re
from typing import NamedTuple

ROOT = pathlib.Path(__file__).resolve().parents[1]


class Variable(NamedTuple):
    """A field, a parameter, or a function's name and result."""

    name: str
    type: str
    const: bool
    pointers: int
    extents: tuple[int, ...]


class Function(NamedTuple):
    result: Variable
    parameters: list[Variable]


def _variable(text: str) -> Variable:
    found = re.fullmatch(r"\s*(const )?(\w+)\s+(\**)(\w+)((?:\[\d+\])*)\s*",
                         text.replace("*const ", "*"))
    if not found:
        raise ValueError(f"mss.h: cannot read the declaration '{text.strip()}'")
    const, kind, stars, name, extents = found.groups()
    sizes = tuple(map(int, re.findall(r"\d+", extents)))
    return Variable(name, kind, bool(const), len(stars), sizes)


def _functions(pattern: str) -> dict[str, Function]:
    functions = {}
    for *head, parameters in re.findall(pattern, _CODE):
        result = _variable(" ".join(head))
        texts = [] if parameters == "void" else parameters.split(",")
        functions[result.name] = Function(result, [_variable(text) for text in texts])
    return functions


_CODE = re.sub(r"/\*.*?\*/", "", (ROOT / "include/mss.h").read_text("utf-8"), flags=re.DOTALL)

(VERSION,) = re.findall(r'#define MSS_VERSION_STRING "(.*)"', _CODE)
HANDLES: list[str] = re.findall(r"typedef struct (\w+) \1;", _CODE)
ENUMS = {
    name: {key: int(value) for key, value in (item.split("=") for item in body.split(","))}
    for name, body in re.findall(r"typedefenum(\w+){(.*?),?}", "".join(_CODE.split()))
}
STRUCTS = {
    name: [_variable(text) for text in body.split(";")[:-1]]
    for name, body in re.findall(r"typedef struct (\w+) {([^}]*)}", _CODE)
}
CALLBACKS = _functions(r"typedef (\w+) \(\*(\w+)\)\(([^)]*)\);")
FUNCTIONS = _functions(r"\nMSS_API ([^(]*)\(([^)]*)\);")
