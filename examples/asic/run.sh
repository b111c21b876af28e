#!/bin/sh
# Maps a core to the cells of a Liberty file, and verifies the mapped netlist against the golden model.
set -eu
digitloom=${DIGITLOOM:-npx digitloom}
cp "${1:?usage: run.sh CELLS.lib}" mapping.lib
core='--unit mul --width 12 --signed --stages 2 --name product'

$digitloom generate $core --out rtl
# Plain `synth` would restructure the adders' prefix networks; this maps what was written.
yosys -q -p 'read_verilog rtl/product.v
synth -flatten -noabc -top product
dfflibmap -liberty mapping.lib
abc -liberty mapping.lib -script +strash;&get,-n;&nf;&put
opt_clean -purge
splitnets
write_verilog -noattr gates.v'
# Simulation models of the cells, made from the same file.
yosys -q -p 'read_liberty -ignore_miss_func mapping.lib; write_verilog -noattr cells.v'
$digitloom verify $core --rtl gates.v --rtl cells.v
