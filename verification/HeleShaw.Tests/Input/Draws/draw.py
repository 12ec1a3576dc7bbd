"""Has a writer save fields with random options, in the working folder. WriterDrawTests runs this.

Each line of cases.jsonl describes one file: its grid, the value of each cell at t = 0.5, and the options that made it.
"""
import importlib
import json
import random
import warnings

import numpy as np

FLOATS = ["f8", "f8", "f8", "f4"]
INTEGERS = ["i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8"]


class Case(random.Random):
    """One file's random choices. Its box is 1 long along x, and its cells are cubes."""

    def __init__(self, name):
        super().__init__(name)
        self.path, self.options = name, {}
        self.refusal = None  # Words that a refusal must have, if the form is one that is not read.
        self.warnings = []  # Words for each warning that is due; there must be no other.
        self.axes = None  # What the user would give with --axes.
        self.blocked = False  # Whether the first cell is an obstacle.
        self.tolerance = 0  # As a share of the largest value.

    def pick(self, option, *choices):
        self.options[option] = self.choice(choices)
        return self.options[option]

    def chance(self, option, probability):
        self.options[option] = self.random() < probability
        return self.options[option]

    def draw_grid(self, dimensions=(1, 2, 2, 2, 3), most=9):
        """Half of the grids are square, where a transposed array has the right shape."""
        dimension, side, square = self.choice(dimensions), self.randint(2, most), self.random() < 0.5
        self.cells = [side if square else self.randint(2, most) for _ in range(dimension)]
        self.letters = "xyz"[:dimension]

    def centres(self, axis, ghosts=0):
        return (np.arange(-ghosts, self.cells[axis] + ghosts) + 0.5) / self.cells[0]

    def edges(self, axis):
        return np.arange(self.cells[axis] + 1) / self.cells[0]

    def field(self, dtype, shape=None):
        """Values that all differ, as far as the type allows, and that use all of its bytes."""
        dtype, shape = np.dtype(dtype), shape or self.cells
        count = int(np.prod(shape))
        rng = np.random.default_rng(self.getrandbits(32))
        if dtype.kind == "f":
            values = (rng.permutation(count) + 1 + 0.5 * rng.random(count)) / count
        else:
            low, high = max(np.iinfo(dtype).min + 2, -(2**50)), min(np.iinfo(dtype).max - 1, 2**50)
            values = low + (rng.permutation(count) + 0.5 * rng.random(count)) * (high - low) // count
        return values.reshape(shape).astype(dtype)

    def draw_times(self, most=12):
        """Times that include 0.5, and its index. No axis of space is as long, with or without ghosts."""
        count = self.randint(2, most)
        while any(count - n in (0, 1, 2, 4) for n in self.cells):
            count += 1
        index = self.randrange(count)
        return 0.5 + (np.arange(count) - index) / 2 ** count.bit_length() / 2, index

    def draw_order(self):
        """The axis of space that each index runs along."""
        self.options["order"] = self.sample(range(len(self.cells)), len(self.cells))
        return self.options["order"]

    def say_order(self, order):
        self.axes = "".join("xyz"[axis] for axis in order)

    def describe(self):
        values = np.asarray(self.values, float).ravel().tolist()
        keys = ["path", "cells", "refusal", "warnings", "axes", "blocked", "tolerance"]
        return json.dumps({key: getattr(self, key) for key in keys} | dict(values=values, options=str(self.options)))


def main(writer, seed, count):
    warnings.simplefilter("ignore")
    module = importlib.import_module(f"with_{writer.lower()}")
    cases = [Case(f"{writer}-{seed}-{number}") for number in range(count)]
    for case in cases:
        module.write(case)
    getattr(module, "finish", lambda: None)()
    with open("cases.jsonl", "w") as file:
        file.writelines(case.describe() + "\n" for case in cases)
