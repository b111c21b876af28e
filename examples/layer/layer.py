"""One layer of a network in e4m3, computed with the array's bit-exact model. The RTL is then checked against it."""

import csv
import math
import os
import random
import runpy
import shlex
import subprocess
import sys

DIGITLOOM = shlex.split(os.environ.get("DIGITLOOM", "npx digitloom"))
BATCH, INPUTS, OUTPUTS, SIDE = 8, 32, 8, 4
ARRAY = ["--unit", "matmul", "--name", "layer_array", "--in-format", "e4m3", "--out-format", "bf16", "--target", "fpga"]
ARRAY += ["--rows", str(SIDE), "--columns", str(SIDE), "--terms", str(INPUTS)]
LARGEST_E4M3 = 448


def scaled(matrix):
    """The matrix over a power of two with which it just fits e4m3, and that power."""
    largest = max(abs(value) for row in matrix for value in row)
    scale = 2.0 ** math.ceil(math.log2(largest / LARGEST_E4M3))
    return [[value / scale for value in row] for row in matrix], scale


random.seed(1)
activations = [[max(0.0, random.gauss(0, 1)) for _ in range(INPUTS)] for _ in range(BATCH)]
weights = [[random.gauss(0, 0.2) for _ in range(OUTPUTS)] for _ in range(INPUTS)]
(a, a_scale), (b, b_scale) = scaled(activations), scaled(weights)

# Beat k of a tile has column k of the activations and row k of the weights. The model rounds them to e4m3.
tiles = [(top, left) for top in range(0, BATCH, SIDE) for left in range(0, OUTPUTS, SIDE)]
beats = [
    ([row[k] for row in a[top : top + SIDE]], b[k][left : left + SIDE], int(k == INPUTS - 1))
    for top, left in tiles
    for k in range(INPUTS)
]
subprocess.run([*DIGITLOOM, "generate", *ARRAY, "--model", "python", "--out", "rtl"], check=True, stdout=subprocess.DEVNULL)
columns_of_a, rows_of_b, lasts = zip(*beats)
results = runpy.run_path("rtl/layer_array.py")["Model"]().run(a=columns_of_a, b=rows_of_b, last=lasts)["y"]

error = size = 0
places = [(top + row, left) for top, left in tiles for row in range(SIDE)]
for (row, left), sums in zip(places, results):
    for column, value in enumerate(sums, left):
        exact = sum(activations[row][k] * weights[k][column] for k in range(INPUTS))
        error += (value * a_scale * b_scale - exact) ** 2
        size += exact**2
print(f"within {100 * math.sqrt(error / size):.1f}% of the unquantised layer", flush=True)

# With --model, verify holds the RTL's bits against the Python model's as well as against its own.
with open("beats.csv", "w", newline="") as file:
    spaced = [(" ".join(map(str, column)), " ".join(map(str, row)), last) for column, row, last in beats]
    csv.writer(file).writerows([("a", "b", "last"), *spaced])
sys.exit(subprocess.run([*DIGITLOOM, "verify", *ARRAY, "--model", "python", "--rtl", "rtl/layer_array.v", "--from", "beats.csv"]).returncode)
