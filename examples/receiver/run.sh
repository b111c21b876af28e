#!/bin/sh
# A whole receiver: generated, simulated, and placed on an iCE40 HX8K at 50 MHz.
set -eu
digitloom=${DIGITLOOM:-npx digitloom}

$digitloom build
iverilog -o receiver.vvp rtl/receiver_tb.v rtl/receiver.v
vvp receiver.vvp
# Newer versions of Yosys leave $scopeinfo cells, which older versions of nextpnr refuse.
yosys -q -p 'synth_ice40 -top receiver; delete t:$scopeinfo; write_json receiver.json' rtl/receiver.v
nextpnr-ice40 --quiet --hx8k --package ct256 --freq 50 --json receiver.json --log timing.log
grep 'Max frequency' timing.log | tail -n 1
