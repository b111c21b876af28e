import type { Paper } from "../unit.js";

export const WEI_HUANG_YANG: Paper = {
  authors: "Wei, Huang and Yang",
  title: "High Throughput Dual-mode Reconfigurable Floating-point FFT Processor",
};
