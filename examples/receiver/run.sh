#!/bin/sh
# An oscillator, a mixer, two filters and a detector: generated, simulated, and placed on an iCE40 HX8K at 50 MHz.
set -eu
digitloom=${DIGITLOOM:-npx digitloom}
sources="receiver.v rtl/oscillator.v rtl/mixer.v rtl/low_pass.v rtl/detector.v"

$digitloom build
iverilog -g2012 -Irtl -o receiver.vvp receiver_tb.v $sources
vvp receiver.vvp
# Newer versions of Yosys leave $scopeinfo cells, which older versions of nextpnr refuse.
yosys -q -f 'verilog -Irtl' -p 'synth_ice40 -top receiver; delete t:$scopeinfo; write_json receiver.json' $sources
nextpnr-ice40 --quiet --hx8k --package ct256 --freq 50 --json receiver.json --log timing.log
grep 'Max frequency' timing.log | tail -n 1
