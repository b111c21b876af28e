// The groups and attributes of a Liberty file, and the joining of a library that is shipped as several.
/** Text that is no usable Liberty library. */
export class LibertyError extends Error {}

export interface Group {
  kind: string;
  name: string;
  attributes: Map<string, string[]>;
  groups: Group[];
  start: number;
  end: number;
}

export function parseGroups(text: string): Group {
  const newGroup = (kind: string, name: string, start: number): Group => ({
    kind,
    name,
    attributes: new Map(),
    groups: [],
    start,
    end: text.length,
  });
  const open = [newGroup("", "", 0)];
  let words: string[] = [];
  let start = 0;
  const endStatement = (): void => {
    if (words.length > 1) open[open.length - 1].attributes.set(words[0], words.slice(1));
    words = [];
  };
  for (const { 0: token, index } of text.matchAll(
    /\/\*[\s\S]*?\*\/|\/\/.*|\\\s*\n|"[^"]*"|[{};\n]|[^\s(){}:;,"\\]+/g,
  )) {
    if (token === "{") {
      const group = newGroup(words[0], words[1] ?? "", start);
      open[open.length - 1].groups.push(group);
      open.push(group);
      words = [];
    } else if (token === "}") {
      endStatement();
      const group = open.length > 1 ? open.pop() : undefined;
      if (group) group.end = index + 1;
    } else if (token === ";" || token === "\n") {
      // A line's end closes a statement that lacks its semicolon, unless a group opens on the next line.
      if (token === ";" || !/^\s*\{/.test(text.slice(index, index + 200))) endStatement();
    } else if (!/^(\/[*/]|\\)/.test(token)) {
      if (words.length === 0) start = index;
      words.push(token.replaceAll('"', ""));
    }
  }
  if (open.length > 1)
    throw new LibertyError(
      `it is truncated: it ends inside \`${open[open.length - 1].kind} (${open[open.length - 1].name})\``,
    );
  return open[0];
}

export const childrenOf = (group: Group, kind: string): Group[] => group.groups.filter((child) => child.kind === kind);

export const textOf = (group: Group | undefined, key: string): string => group?.attributes.get(key)?.join(" ") ?? "";

export const numbersOf = (group: Group | undefined, key: string): number[] =>
  (textOf(group, key).match(/-?[\d.]+(e[+-]?\d+)?/gi) ?? []).map(Number);

export function libraryIn(text: string): Group {
  const [library] = childrenOf(parseGroups(text), "library");
  if (!library) throw new LibertyError("it has no `library` group");
  return library;
}

/** One library with the cells of all. The tables' templates are renamed, since two files may use one name for two. */
export function joinLibraries([first, ...others]: readonly string[]): string {
  const main = libraryIn(first);
  const cells = new Set(childrenOf(main, "cell").map(({ name }) => name));
  const added = others.map((text, index) => {
    const library = libraryIn(text);
    const plain = (group: Group, key: string): string =>
      textOf(group, key)
        .toLowerCase()
        .replace(/\.0+\b/, "");
    const differing = ["time_unit", "capacitive_load_unit"].find((key) => plain(library, key) !== plain(main, key));
    if (differing) throw new LibertyError(`${library.name} and ${main.name} differ in their ${differing}`);
    for (const { name } of childrenOf(library, "cell")) {
      if (cells.has(name)) throw new LibertyError(`the cell ${name} is there twice; give the files of one corner`);
      cells.add(name);
    }
    const templates = library.groups.filter(({ kind }) => kind.endsWith("_template"));
    const names = new Set(templates.map(({ name }) => name));
    return [...templates, ...childrenOf(library, "cell")]
      .map(({ start, end }) => text.slice(start, end))
      .join("\n")
      .replace(/(\(\s*"?)(\w+)("?\s*\)\s*\{)/g, (whole, before, name, after) =>
        names.has(name) ? `${before}${name}_file${index + 2}${after}` : whole,
      );
  });
  return [first.slice(0, main.end - 1), ...added, "}", ""].join("\n");
}
