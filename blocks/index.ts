// The public entry point `digitloom/blocks`: circuits for units of your own. What is exported keeps working.

export { multiplesOf, sumOfMultiples } from "./fixed/constant-products.js";
export { Fixed } from "./fixed/fixed.js";
export { dividedBy, roundFixed } from "./fixed/rounding.js";
export { roundFloat, type UnroundedFloat } from "./float/round.js";
export { type UnpackedFloat, unpackFloat } from "./float/unpack.js";
export { compoundAdder } from "./integer/adders/compound.js";
export { BitHeap } from "./integer/bit-heap.js";
export { type LeadingZeros, leadingZeros } from "./integer/leading-zeros.js";
export { barrelLeft, barrelRight, type StickyShift } from "./integer/shifters.js";
export { heapSum } from "./integer/terms.js";
