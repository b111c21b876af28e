import type { NamedPort } from "../../unit/define.js";
import type { Paper } from "../../unit/unit.js";
import { flagPort } from "../../unit/unit.js";

export const THESIS: Paper = {
  authors: "Bouraoui",
  title: "Calcul sur les grands nombres et VLSI : application au PGCD, au PGCD étendu et à la distance euclidienne",
};

export const OVERFLOW: NamedPort<"overflow"> = flagPort(
  "overflow",
  "a resource with no proved bound ran out, so the result is void",
);
