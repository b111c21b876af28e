// The papers that more than one unit cites.
import type { Paper } from "../unit/unit.js";

export const KUMAZAWA: Paper = {
  authors: "Kumazawa and Takagi",
  title: "Design Support of Digit-Recurrence Algorithms for Arithmetic Circuits (in Japanese)",
};
export const TAKAGI: Paper = {
  authors: "Takagi and Minami",
  title: "A Subtract-and-Shift Cube Rooting Circuit (in Japanese)",
};
export const NISHIMOTO: Paper = {
  authors: "Nishimoto",
  title: "Method of Division in a Large Scale Computer (in Japanese)",
};

export const WEI_HUANG_YANG: Paper = {
  authors: "Wei, Huang and Yang",
  title: "High Throughput Dual-mode Reconfigurable Floating-point FFT Processor",
};

export const KAWAHITO: Paper = {
  authors: "Kawahito, Kameyama and Higuchi",
  title: "A Multiple-Valued Signed-Digit Arithmetic VLSI Array (in Japanese)",
};

export const BINARY_CODED =
  "Digits are binary-coded and added by gates: the paper's multiple-valued currents cannot be written in synthesizable Verilog.";

export const CHOW_AND_ROBERTSON: Paper = {
  authors: "Chow and Robertson",
  title: "Logical Design of a Redundant Binary Adder",
};
