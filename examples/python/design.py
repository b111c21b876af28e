"""Finds the shortest taps that reject a tone by 50 dB, with the filter's bit-exact model, and checks the RTL against it."""

import cmath
import csv
import math
import os
import runpy
import shlex
import subprocess
import sys

DIGITLOOM = shlex.split(os.environ.get("DIGITLOOM", "npx digitloom"))
LENGTH, CUTOFF, WANTED, UNWANTED, GOAL = 31, 0.1, 0.02, 0.2, 50


def tap(k):
    """A windowed sinc."""
    t = k - LENGTH // 2
    ideal = math.sin(2 * math.pi * CUTOFF * t) / (math.pi * t) if t else 2 * CUTOFF
    return ideal * (0.54 + 0.46 * math.cos(2 * math.pi * t / (LENGTH - 1)))


def level(samples, frequency):
    """In dB, once the filter has settled."""
    return 20 * math.log10(abs(sum(y * cmath.exp(-2j * math.pi * frequency * n) for n, y in enumerate(samples[100:]))))


def options(bits):
    taps = ",".join(f"{tap(k):.9f}" for k in range(LENGTH))
    formats = ["--in-format", "s16.15", "--out-format", "s16.15", "--tap-format", f"s{bits}.{bits - 1}"]
    return ["--unit", "fir", "--name", "low_pass", f"--taps={taps}", *formats, "--target", "fpga", "--stages", "3"]


signal = [0.45 * math.sin(2 * math.pi * WANTED * n) + 0.45 * math.sin(2 * math.pi * UNWANTED * n) for n in range(400)]
for bits in range(8, 18, 2):
    subprocess.run([*DIGITLOOM, "generate", *options(bits), "--model", "python", "--out", "rtl"], check=True, stdout=subprocess.DEVNULL)
    # A script that needs only one core would `import low_pass`.
    filtered = runpy.run_path("rtl/low_pass.py")["Model"]().run(x=signal)["y"]
    rejection = level(filtered, WANTED) - level(filtered, UNWANTED)
    print(f"{bits} bits: {rejection:.1f} dB", flush=True)
    if rejection >= GOAL:
        break
else:
    sys.exit("no format is enough; try more taps")

with open("vectors.csv", "w", newline="") as file:
    csv.writer(file).writerows([("x", "y"), *zip(signal, filtered)])
sys.exit(subprocess.run([*DIGITLOOM, "verify", *options(bits), "--rtl", "rtl/low_pass.v", "--from", "vectors.csv"]).returncode)
