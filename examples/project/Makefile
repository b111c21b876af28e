# `digitloom build` runs every time, but touches only the files that change, so only their rules run again.
DIGITLOOM ?= npx digitloom
CORES = price_adder aes_multiplier

all: $(CORES:%=%.passed)

rtl/%.v rtl/%_tb.v: generate ;

%.passed: rtl/%.v rtl/%_tb.v
	iverilog -o $*.vvp $^
	vvp $*.vvp
	touch $@

generate:
	$(DIGITLOOM) build

# For CI, where the generated files are committed.
check:
	$(DIGITLOOM) build --check
	$(DIGITLOOM) check

.PHONY: all generate check
.PRECIOUS: rtl/%.v rtl/%_tb.v
