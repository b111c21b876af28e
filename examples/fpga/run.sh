#!/bin/sh
# Two generated cores inside top.v, through Yosys and nextpnr to a timing report.
set -eu
digitloom=${DIGITLOOM:-npx digitloom}

$digitloom generate --unit gf-mul --width 8 --stages 2 --interface stream --target fpga --name squarer --out rtl
$digitloom generate --unit bcd-add --width 16 --target fpga --name counter --out rtl
# Newer versions of Yosys leave $scopeinfo cells, which older versions of nextpnr refuse.
yosys -q -p 'synth_ice40 -top top; delete t:$scopeinfo; write_json top.json' top.v rtl/squarer.v rtl/counter.v
nextpnr-ice40 --quiet --hx1k --package tq144 --freq 50 --json top.json --log timing.log
grep 'Max frequency' timing.log | tail -n 1
