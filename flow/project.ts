// The project file: named cores with their options.

import { dirname, isAbsolute, join } from "node:path";
import { createScanner, getNodeValue, type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { findUnit } from "../generators/catalog.js";
import type { ClaimName } from "../proof/claims.js";
import { CLAIMS } from "../proof/claims.js";
import { isLongText } from "../unit/options.js";
import type { AnyUnit } from "../unit/unit.js";
import { checkChoice, didYouMean, quoted, UsageError } from "../unit/usage-error.js";
import { checkBenchVectors } from "./generate.js";
import { textOrFile } from "./option-files.js";
import { configureRequest, isModulePath, type LooseRequest } from "./request.js";
import { readUserFile } from "./user-files.js";

export const PROJECT_FILE = "digitloom.json";
export const PROJECT_VERSION = 1;
/** No file of a core ends so, and so the header cannot take the place of one. */
export const HEADER_PATH = /\.s?vh$/;
export const HEADER_EXPECTED = "expected the path of a .vh or .svh file, such as rtl/cores.vh.";
const DEEPEST_NESTING = 32;

export interface ProjectCore {
  name: string;
  request: LooseRequest;
  folder: string;
  split: boolean;
  /** For the test bench. */
  coverage: boolean;
  vectors?: number;
  /** The only ones that `check --prove` is to prove. */
  claims?: ClaimName[];
  /** Runs `work`, and turns a complaint about an option into one about this core's key and line. */
  blaming<T>(work: () => T): T;
}

export interface Project {
  cores: ProjectCore[];
  /** Where the cores' latencies and widths go. */
  header?: string;
}

/** Loads a user's module, whose path is relative to the folder. */
export type UnitLoader = (path: string, folder: string) => Promise<AnyUnit>;

const camelCase = (key: string): string => key.replace(/[-_]([a-z])/g, (_, letter: string) => letter.toUpperCase());

class ProjectReader {
  constructor(
    private readonly path: string,
    private readonly text: string,
    private readonly loadUnit: UnitLoader,
  ) {}

  async read(): Promise<Project> {
    this.checkNesting();
    const errors: ParseError[] = [];
    const root = parseTree(this.text, errors, { allowTrailingComma: true });
    const [error] = errors;
    if (error || !root)
      this.refuse(
        error,
        `this is not JSON: ${printParseErrorCode(error.error)
          .replace(/\B[A-Z]/g, " $&")
          .toLowerCase()}.`,
      );
    const top = this.membersOf(root, "the file");
    const version =
      top.get("version") ?? this.refuse(root, `there is no key "version"; add "version": ${PROJECT_VERSION}.`);
    if (version.value !== PROJECT_VERSION) {
      this.refuse(
        version,
        `key "version": this digitloom reads version ${PROJECT_VERSION}, not ${quoted(getNodeValue(version))}; upgrade digitloom, or correct it.`,
      );
    }
    const known = ["$schema", "version", "out", "header", "cores"];
    for (const [key, node] of top) {
      if (!known.includes(key))
        this.refuse(
          node,
          `there is no key ${quoted(key)}.${didYouMean(key, known) || ` The keys: ${known.join(", ")}.`}`,
        );
    }
    const cores =
      top.get("cores") ??
      this.refuse(root, 'there is no key "cores"; add "cores": {"my_adder": {"unit": "add", "width": 32}}.');
    const folder = this.folderOf(top.get("out"), "") ?? join(dirname(this.path), "out");
    const header = this.headerOf(top.get("header"));
    const entries = [...this.membersOf(cores, 'key "cores"')];
    if (entries.length === 0) this.refuse(cores, 'key "cores": there is no core in it.');
    const read: ProjectCore[] = [];
    for (const [name, node] of entries) read.push(await this.coreOf(name, node, folder));
    return { cores: read, header };
  }

  /** The parser recurses, and would run out of stack. */
  private checkNesting(): void {
    const scanner = createScanner(this.text, true);
    for (let depth = 0; scanner.getPosition() < this.text.length; ) {
      scanner.scan();
      const offset = scanner.getTokenOffset();
      depth += Number("[{".includes(this.text[offset])) - Number("]}".includes(this.text[offset]) && depth > 0);
      if (depth > DEEPEST_NESTING) this.refuse({ offset }, `brackets are nested more than ${DEEPEST_NESTING} deep.`);
    }
  }

  private refuse({ offset }: { offset: number }, reason: string): never {
    throw new UsageError(`${this.path}, line ${this.text.slice(0, offset).split(/\r\n?|\n/).length}: ${reason}`);
  }

  private membersOf(node: Node, what: string, spelling = (key: string): string => key): Map<string, Node> {
    if (node.type !== "object") this.refuse(node, `${what} must be an object, in braces.`);
    const members = new Map<string, Node>();
    for (const { children: [key, value] = [] } of node.children ?? []) {
      if (members.has(spelling(key.value))) this.refuse(key, `${what} has ${quoted(key.value)} twice; keep one.`);
      members.set(spelling(key.value), value);
    }
    return members;
  }

  private folderOf(node: Node | undefined, owner: string): string | undefined {
    if (node && (node.type !== "string" || node.value === ""))
      this.refuse(node, `${owner}key "out": expected a folder's path.`);
    return node && this.beside(node.value);
  }

  private headerOf(node: Node | undefined): string | undefined {
    if (node && (node.type !== "string" || !HEADER_PATH.test(node.value)))
      this.refuse(node, `key "header": ${HEADER_EXPECTED}`);
    return node && this.beside(node.value);
  }

  private beside(path: string): string {
    return isAbsolute(path) ? path : join(dirname(this.path), path);
  }

  /** The options that stand in a file of their own, or are a list of lines or numbers. */
  private longTexts(unit: AnyUnit, members: ReadonlyMap<string, Node>): Record<string, string> {
    // A number is taken as written, since a double would round it.
    const lineOf = ({ type, value, offset, length }: Node): string =>
      type === "string" ? value : this.text.slice(offset, offset + length);
    const texts = [...members].flatMap(([key, node]) => {
      if (!isLongText(unit.options[key])) return [];
      if (node.type === "string") return [[key, textOrFile(unit, key, node.value, dirname(this.path))]];
      return node.type === "array" ? [[key, node.children?.map(lineOf).join("\n")]] : [];
    });
    return Object.fromEntries(texts);
  }

  private async coreOf(name: string, node: Node, sharedFolder: string): Promise<ProjectCore> {
    const owner = `core ${quoted(name)}, `;
    const members = this.membersOf(node, `core ${quoted(name)}`, camelCase);
    const {
      out: _,
      split = false,
      coverage = false,
      vectors,
      claims,
      ...options
    } = Object.fromEntries([...members].map(([key, value]) => [key, getNodeValue(value)]));
    const blame = (error: unknown): never => {
      const [, flag, reason] = (error instanceof UsageError && /^--(\S+): (.*)/s.exec(error.message)) || [];
      if (!flag) throw error;
      const key = flag === "no-enable" && !members.has("noEnable") ? "enable" : camelCase(flag);
      const inKeys = reason.replace(
        /(?<!`[^`]*|\n.*)--(?:no-)?([a-z-]+)/g,
        (_, other: string) => `"${camelCase(other)}"`,
      );
      return this.refuse(members.get(key) ?? node, `${owner}key ${quoted(key)}: ${inKeys}`);
    };
    const blaming = <T>(work: () => T): T => {
      try {
        return work();
      } catch (error) {
        return blame(error);
      }
    };
    const isOwn = typeof options.unit === "string" && isModulePath(options.unit);
    const unit = isOwn ? await this.loadUnit(options.unit, dirname(this.path)).catch(blame) : options.unit;
    const request = { ...options, name, unit };
    blaming(() => {
      if (typeof options.unit !== "string") throw new UsageError('--unit: expected a unit\'s name, such as "add".');
      if (typeof split !== "boolean") throw new UsageError("--split: expected true or false.");
      if (typeof coverage !== "boolean") throw new UsageError("--coverage: expected true or false.");
      checkBenchVectors(vectors);
      if (claims !== undefined && !Array.isArray(claims))
        throw new UsageError('--claims: expected a list, such as ["pipeline"].');
      for (const claim of claims ?? []) checkChoice("claims", claim, CLAIMS);
      if ("name" in options) throw new UsageError("--name: the core's own key is its module's name; leave this out.");
      Object.assign(request, this.longTexts(isOwn ? unit : findUnit(unit), members));
      configureRequest(request);
    });
    return {
      name,
      request,
      folder: this.folderOf(members.get("out"), owner) ?? sharedFolder,
      split,
      coverage,
      vectors,
      claims,
      blaming,
    };
  }
}

/** Reads and checks every core, so that a mistake anywhere is found before anything is built. */
export async function readProject(path: string, loadUnit: UnitLoader): Promise<Project> {
  return new ProjectReader(path, readUserFile("--project", path), loadUnit).read();
}
