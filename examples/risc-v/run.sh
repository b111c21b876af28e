#!/bin/sh
# Generates the three cores, and simulates the execute stage around them.
set -e
${DIGITLOOM:-npx digitloom} build
iverilog -g2005 -Wall -o execute.vvp execute_tb.v execute.v rtl/rv_mul.v rtl/rv_div.v rtl/rv_fpu.v
vvp execute.vvp
