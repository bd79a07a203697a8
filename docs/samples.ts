import MarkdownIt from "markdown-it";
import { parseSync, Visitor } from "vite";

const CODE = /^(ts|js|tsx|jsx|vue|html|typescript|javascript|mjs)$/;

export interface Sample {
  /** Of the opening fence. */
  line: number;
  language: string;
  code: string;
  /** The file named by a `<!-- sample: path -->` comment just before it. */
  path?: string;
}

export function findSamples(markdown: string): Sample[] {
  const tokens = new MarkdownIt({ html: true }).parse(markdown, {});
  return tokens.flatMap(({ type, info, content, map }, index) => {
    const [language = ""] = info.trim().split(/\s/);
    const before = tokens[index - 1];
    const path = before?.type === "html_block" ? /^\s*<!-- sample: (\S+) -->\s*$/.exec(before.content)?.[1] : undefined;
    if (type !== "fence" || !(path || CODE.test(language))) return [];
    return [{ line: (map?.[0] ?? 0) + 1, language, code: content, path }];
  });
}

/** Whether `file` has the sample's lines in a row. They may all be indented further there. */
export function isExcerpt(code: string, file: string): boolean {
  const wanted = code.trimEnd().split("\n");
  const lines = file.split(/\r?\n/);
  return lines.some((first, start) => {
    const indent = first.slice(0, first.length - (wanted[0] ?? "").length);
    const matches = (line: string, index: number): boolean => lines[start + index] === (line && indent + line);
    return code.trim() !== "" && indent.trim() === "" && wanted.every(matches);
  });
}

const parse = (code: string) => parseSync("sample.ts", code, { sourceType: "module" });

/**
 * Turns each `expression; // => value` of a server sample into an assertion. The comment may stand on the next line,
 * and a long value may go on in the comment lines that follow.
 */
export function withAssertions({ code, language }: Sample): string {
  const { program, comments, errors } = parse(code);
  const imports = program.body.flatMap((node) => (node.type === "ImportDeclaration" ? [node.source.value] : []));
  if (/^(vue|html)$/.test(language) || !imports.includes("macrobridge/server")) {
    const cause = errors[0] ? ` As a module, it has a syntax error: ${errors[0].message}` : "";
    throw new Error(`A sample must import from "macrobridge/server", or follow <!-- sample: path/to/file -->.${cause}`);
  }
  const statements: { start: number; end: number; expression: { start: number; end: number } }[] = [];
  new Visitor({ ExpressionStatement: (node) => void statements.push(node) }).visit(program);

  let result = code;
  for (const { value, start } of comments.toReversed()) {
    if (!value.trimStart().startsWith("=>")) continue;
    const statement = statements.find(({ end }) => end <= start && code.slice(end, start).trim() === "");
    if (!statement) throw new Error(`"//${value}" does not follow an expression.`);
    const actual = code.slice(statement.expression.start, statement.expression.end);
    const assertion = `sampleExpect((${actual})).toEqual((${expectedValue(code.slice(start))}\n));`;
    result = result.slice(0, statement.start) + assertion + result.slice(statement.end);
  }
  return `import { expect as sampleExpect } from "vitest"; ${result}`;
}

function expectedValue(fromComment: string): string {
  let value = "";
  for (const line of fromComment.split("\n")) {
    if (!/^\s*\/\//.test(line)) break;
    value += `${line.replace(value ? /^\s*\/\// : /^\/\/\s*=>/, "")}\n`;
    if (parse(`(${value})`).errors.length === 0) return value;
  }
  throw new Error(`"// =>${value.trimEnd()}" is not a JavaScript value.`);
}
