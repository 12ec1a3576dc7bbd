"""Octave's save. One script writes all the files, in one run of Octave."""
import subprocess

import numpy as np
from draw import FLOATS, INTEGERS
from workspace import variables

OTHERS = ["'é, ρ'", "{'a', 'bc'}", "[]", "zeros(0, 3)", "{}", "true", "1i", "int8(3)", "struct('m', 2)", "struct()"]
MATRICES = ["speye(3)", "speye(2) > 0", "sparse(true(2))", "[1i 2]", "eye(3)", "1:5", "[true false]", "{1, [2 3]}"]
script = []


def literal(array):
    kind = {"f8": "double", "f4": "single"}.get(array.dtype.str[1:], array.dtype.name)
    return f"reshape({kind}({array.ravel('F').tolist()}), {[*array.shape, 1]})"


def write(case):
    case.draw_grid(most=7)
    form = case.pick("format", "-v6", "-v7", "-text", "-hdf5", "-hdf5")
    saved, name, order = variables(case, case.pick("type", *FLOATS * 2, *INTEGERS))
    code = {key: literal(array) for key, array in saved.items()}
    if case.chance("ranges", 0.5):
        for key in set(saved) & set("txyz"):
            first, second, last = saved[key][[0, 1, -1]].tolist()
            code[key] = f"{first!r}:{second - first!r}:{last + (second - first) / 1e3!r}"
    series = order[0] == 3 and case.pick("series", None, "cells", "structs")
    if series:
        code[name] = "{" + ", ".join(map(literal, saved[name])) + "}"
    if series == "structs":
        code["out"] = f"struct('t', num2cell(({code.pop('t')})(:)'), '{name}', {code.pop(name)})"
    others = OTHERS + (MATRICES if name != "u" else []) + (["@(x) 2 * x"] if form in ("-text", "-hdf5") else [])
    case.options["others"] = case.sample(others, case.randint(0, 4))
    code |= {f"other{number}": value for number, value in enumerate(case.options["others"])}
    scope = case.pick("scope", "s", "s", "s.run")
    case.path += ".mat"
    case.tolerance = 1e-7 if form == "-text" and case.options["type"] == "f4" else 0
    script.append("clear s; " + "".join(f"{scope}.{key} = {value}; " for key, value in code.items()))
    script.append(f"save('{form}', '{case.path}', '-struct', 's');")


def finish():
    with open("draw.m", "w", encoding="utf-8") as file:
        file.write("\n".join(script))
    subprocess.run(["octave-cli", "--norc", "draw.m"], check=True)
