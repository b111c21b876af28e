// Stands in for the files of tools/ that find and start programs. A browser has none.

import type * as models from "../../flow/models-to-check.js";
import type * as find from "../../tools/find.js";
import type * as programs from "../../tools/process.js";
import { ToolError } from "../../tools/tool-error.js";
import type * as versions from "../../tools/versions.js";

export * from "../../tools/tool-error.js";

function refuse(): never {
  throw new ToolError("this needs an installed program, which a page cannot start; use the command");
}

export const findTool: typeof find.findTool = () => undefined;
export const findUsable: typeof versions.findUsable = () => undefined;
export const modelsToCheck: typeof models.modelsToCheck = () => undefined;
export const inWorkspace: typeof programs.inWorkspace = refuse;
export const [icarus, verilator, ghdl] = [refuse, refuse, refuse];
