import type { Paper } from "../unit.js";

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
