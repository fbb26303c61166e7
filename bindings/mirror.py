#!/usr/bin/env python3
"""Rewrites the files that restate mss.h for Python and Fortran. With --check, only compares."""

import os
import sys
import textwrap
from collections.abc import Iterator

from header import CALLBACKS, ENUMS, FUNCTIONS, HANDLES, ROOT, STRUCTS, Function, Variable

NOTICE = "The declarations of mss.h. Written by bindings/mirror.py; do not edit."

# Each number of C, in ctypes and in Fortran. Fortran 2008 has neither unsigned kinds nor ptrdiff_t.
NUMBERS = {
    "char": ("c_char", "character(kind=c_char)"),
    "double": ("c_double", "real(c_double)"),
    "int": ("c_int", "integer(c_int)"),
    "int64_t": ("c_int64", "integer(c_int64_t)"),
    "ptrdiff_t": ("c_ssize_t", "integer(c_intptr_t)"),
    "size_t": ("c_size_t", "integer(c_size_t)"),
    "uint64_t": ("c_uint64", "integer(c_int64_t)"),
} | dict.fromkeys(ENUMS, ("c_int", "integer(c_int)"))


def is_text(variable: Variable) -> bool:
    return variable.type == "char" and variable.pointers == 1


def wrap(line: str, indent: str, ending: str = "") -> str:
    return f"{ending}\n".join(textwrap.wrap(line, 100 - len(ending), subsequent_indent=indent))


def python_enum(name: str) -> str:
    return name.removeprefix("mss_").title().replace("_", "")


def python_type(variable: Variable) -> str:
    if variable.pointers:
        return "c.c_char_p" if is_text(variable) else "c.c_void_p"
    if variable.type == "void":
        return "None"
    element = "c." + NUMBERS[variable.type][0] if variable.type in NUMBERS else variable.type
    return " * ".join([element, *map(str, reversed(variable.extents))])


def python_prototype(function: Function) -> str:
    return ", ".join(map(python_type, [function.result, *function.parameters]))


def python() -> Iterator[str]:
    yield f'"""{NOTICE}"""\n\nimport ctypes as c\nimport enum\nfrom typing import Any'
    for name, values in ENUMS.items():
        yield f"\n\nclass {python_enum(name)}(enum.IntEnum):"
        prefix = os.path.commonprefix(list(values)).rpartition("_")[0] + "_"
        yield from (f"    {key.removeprefix(prefix)} = {value}" for key, value in values.items())
    for name, fields in STRUCTS.items():
        yield f"\n\nclass {name}(c.Structure):\n    _fields_ = ["
        yield from (f'        ("{field.name}", {python_type(field)}),' for field in fields)
        yield "    ]"
    yield "\n\nENUM_FIELDS: dict[str, type[enum.IntEnum]] = {"
    yield from sorted({f'    "{field.name}": {python_enum(field.type)},'
                       for fields in STRUCTS.values() for field in fields if field.type in ENUMS})
    yield "}\n"
    for name, function in CALLBACKS.items():
        opening = f"{name} = c.CFUNCTYPE("
        yield wrap(f"{opening}{python_prototype(function)})", " " * len(opening))
    yield "\n# The result, then the parameters.\nPROTOTYPES: dict[str, list[Any]] = {"
    for name, function in FUNCTIONS.items():
        opening = f'    "{name}": ['
        yield wrap(f"{opening}{python_prototype(function)}],", " " * len(opening))
    yield "}"


def fortran_type(variable: Variable) -> str:
    if variable.pointers:
        return "type(c_ptr)"
    if variable.type in CALLBACKS:
        return "type(c_funptr)"
    return NUMBERS[variable.type][1] if variable.type in NUMBERS else f"type({variable.type})"


def fortran_field(field: Variable) -> str:
    extents = f"({', '.join(map(str, reversed(field.extents)))})" if field.extents else ""
    zero = "c_null_ptr" if field.pointers else "c_null_char" if field.type == "char" else "0"
    return f"{fortran_type(field)} :: {field.name}{extents} = {zero}"


def fortran_parameter(parameter: Variable) -> str:
    """A pointer to what Fortran knows is a reference, and any other is an address."""
    if is_text(parameter):
        return f"character(kind=c_char), intent(in) :: {parameter.name}(*)"
    known = parameter.pointers == 1 and parameter.type in {*NUMBERS, *STRUCTS}
    if parameter.pointers != (1 if known else 2):
        return f"{fortran_type(parameter)}, value :: {parameter.name}"
    if parameter.const and parameter.type == "mss_clump":  # A list of them may be NULL.
        return f"type(c_ptr), value :: {parameter.name}"
    target = fortran_type(parameter._replace(pointers=parameter.pointers - 1))
    intent = "in" if parameter.const and known else "inout"
    return f"{target}, intent({intent}) :: {parameter.name}"


def fortran_interface(function: Function, name: str, binding: str) -> Iterator[str]:
    result, parameters = function
    kind = "subroutine" if result.type == "void" and not result.pointers else "function"
    names = [parameter.name for parameter in parameters]
    yield wrap(f"    {kind} {name}({', '.join(names)}) bind({binding})", " " * 8, " &")
    yield "      import"
    for parameter, following in zip(parameters, [*names[1:], ""]):
        declaration = fortran_parameter(parameter)
        if (result.name, parameter.name) == ("mss_clump_set_body", "body"):  # It may be NULL.
            declaration = "type(c_ptr), value :: body"
        many = (following.endswith("count") and parameter.type not in HANDLES
                and (parameter.pointers == 1 or parameter.const)
                or parameter.name == "clumps")
        yield "      " + declaration + ("(*)" if many and "intent" in declaration else "")
    if kind == "function":
        yield f"      {fortran_type(result)} :: {name}"
    yield f"    end {kind}"


def fortran() -> Iterator[str]:
    yield f"! {NOTICE}\nmodule mss_c\n  use, intrinsic :: iso_c_binding\n  implicit none"
    for values in ENUMS.values():
        yield "\n  enum, bind(c)"
        yield from (f"    enumerator :: {key} = {value}" for key, value in values.items())
        yield "  end enum"
    for name, fields in STRUCTS.items():
        yield f"\n  type, bind(c) :: {name}"
        yield from ("    " + fortran_field(field) for field in fields)
        yield "  end type"
    yield "\n  abstract interface"
    for name, function in CALLBACKS.items():
        yield from fortran_interface(function, name, "c")
    yield "  end interface\n\n  interface"
    for name, function in FUNCTIONS.items():
        yield from fortran_interface(function, "c_" + name[len("mss_"):], f'c, name="{name}"')
    yield "  end interface\nend module"


def main() -> None:
    for name, lines in {"python/libmss/_c.py": python(), "fortran/mss_c.f90": fortran()}.items():
        path, text = ROOT / "bindings" / name, "\n".join(lines) + "\n"
        if sys.argv[1:] != ["--check"]:
            path.write_text(text, "utf-8")
        elif path.read_text("utf-8") != text:
            sys.exit(f"bindings/{name} is behind mss.h; run bindings/mirror.py")


if __name__ == "__main__":
    main()
