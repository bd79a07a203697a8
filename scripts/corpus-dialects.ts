/* Holds the template dialects to their own programs: each tag of a corpus must be found as Hugo, LiquidJS or Markdoc finds it. */

import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import Markdoc from "@markdoc/markdoc";
import fc from "fast-check";
import { Tokenizer, TokenKind } from "liquidjs";
import { createRenderer, type FoundMacro, hugoDialect, MacroError } from "macrobridge/server";

interface Page {
  id: string;
  dialect: "hugo" | "liquid" | "markdoc";
  source: string;
}

const [file] = process.argv.slice(2);
if (!file) {
  console.error(
    "Usage: tsx scripts/corpus-dialects.ts PAGES.json\nThe file holds an array of { id, dialect, source }.",
  );
  process.exit(2);
}
const corpus = (JSON.parse(readFileSync(file, "utf8")) as Page[]).map((page) => ({
  ...page,
  source: page.source.replace(/^(---|\+\+\+)\r?\n[\s\S]*?\n\1/, ""),
}));
const renderer = createRenderer({
  formats: Object.fromEntries(corpus.map(({ dialect }) => [dialect, { extends: "gfm", dialects: [dialect] }])),
});
const find = ({ source, dialect }: Page): Promise<FoundMacro[]> =>
  renderer.findMacros(source, { format: dialect }).then((all) => all.filter((macro) => macro.dialect === dialect));
const describe = (name: string, args: object): string => `${name} ${JSON.stringify(Object.entries(args).sort())}`;

/** Shortcodes as we print them, with awkward values, and what each should be read as. */
function printedShortcodes(): [tag: string, meant: string][] {
  const text = fc.string({ unit: fc.constantFrom(..."\"'`\\{}%<>/= \nab1é", ">}}", "{{<") });
  return fc.sample(fc.tuple(text, fc.constantFrom("a", "0")), { seed: 1, numRuns: 400 }).flatMap(([value, key]) => {
    try {
      return [[hugoDialect.print({ name: "t" }, { [key]: value }), describe("t", { [key]: value })]];
    } catch (error) {
      if (error instanceof MacroError) return [];
      throw error;
    }
  });
}

/** Builds a site whose every shortcode only reports its arguments. Hugo stops at one that we have not found. */
function runHugo(sources: string[], macros: FoundMacro[]): string[][] {
  const site = mkdtempSync(join(tmpdir(), "macrobridge-hugo-"));
  const write = (path: string, text: string): void => {
    mkdirSync(dirname(join(site, path)), { recursive: true });
    writeFileSync(join(site, path), text);
  };
  // Hugo leaves out a warning that it has given before, so each has the time.
  const report = `{{ warnf "TAG %s" (jsonify (slice .Page.Title .Name .Params now.UnixNano)) }}`;
  try {
    write("config.toml", 'disableKinds = ["RSS"]');
    write("layouts/_default/single.html", "{{ .Content }}");
    for (const { name } of macros) {
      const hasBody = macros.some((other) => other.name === name && other.body !== undefined);
      write(`layouts/shortcodes/${name}.html`, report + (hasBody ? "{{ .Inner }}" : ""));
    }
    for (const [index, source] of sources.entries())
      write(`content/${index}.md`, `---\ntitle: "${index}"\n---\n${source}`);
    const { status, stdout, stderr, error } = spawnSync("hugo", ["--source", site], { encoding: "utf8" });
    if (status !== 0) throw error ?? new Error(`Hugo failed:\n${(stdout + stderr).replace(/^.* TAG .*\n/gm, "")}`);
    const found = sources.map((): string[] => []);
    for (const [, json = ""] of (stdout + stderr).matchAll(/ TAG (.*)/g)) {
      const [index, name, args] = JSON.parse(json);
      found[index]?.push(describe(name, args ?? {}));
    }
    return found;
  } finally {
    rmSync(site, { recursive: true });
  }
}

const liquidTags = (source: string): string[] =>
  new Tokenizer(source)
    .readTopLevelTokens()
    .filter((token) => token.kind !== TokenKind.HTML && !/^\{%-?\s*(?:end|raw\b)/.test(token.getText()))
    .map((token) => token.getText());

/** From its tokens, since its parser leaves out some of what stands in a table. */
const markdocTags = (source: string): string[] =>
  new Markdoc.Tokenizer()
    .tokenize(source)
    .flatMap((token) => (/process=false/.test(token.info) ? [] : [token, ...(token.children ?? [])]))
    .flatMap(({ type, meta }) => (/^tag(?:_open)?$/.test(type) && meta.tag) || []);

const totals = new Map<string, number>();
function compare(group: string, id: string, ours: string[], theirs: string[]): void {
  totals.set(group, (totals.get(group) ?? 0) + theirs.length);
  const missed = [...theirs];
  const extra = ours.filter((tag) => !missed.includes(tag) || !missed.splice(missed.indexOf(tag), 1));
  if (missed.length + extra.length === 0) return;
  console.log(`${id}: missed ${JSON.stringify(missed)}, and found only by us ${JSON.stringify(extra)}`);
  process.exitCode = 1;
}

const printed = printedShortcodes();
const hugoPages = corpus.filter(({ dialect }) => dialect === "hugo");
hugoPages.push({ id: "printed", dialect: "hugo", source: printed.map(([tag]) => tag).join("\n\n") });
const hugoMacros = await Promise.all(hugoPages.map(find));
const byHugo = runHugo(
  hugoPages.map(({ source }) => source),
  hugoMacros.flat(),
);
compare(
  "Hugo, as we print them",
  "printed",
  printed.map(([, meant]) => meant),
  byHugo.pop() ?? [],
);
for (const [index, theirs] of byHugo.entries()) {
  const ours = hugoMacros[index]?.map(({ name, args }) => describe(name, args)) ?? [];
  compare("Hugo", hugoPages[index]?.id ?? "", ours, theirs);
}

for (const page of corpus.filter(({ dialect }) => dialect !== "hugo")) {
  const macros = await find(page);
  if (page.dialect === "markdoc") {
    const names = macros.map(({ name }) => name).filter((name) => name[0] !== "(");
    compare("Markdoc", page.id, names, markdocTags(page.source));
  } else {
    const opening = ({ source, body }: FoundMacro): string =>
      body === undefined ? source : source.slice(0, source.indexOf("%}") + 2);
    compare("LiquidJS", page.id, macros.filter(({ name }) => name !== "raw").map(opening), liquidTags(page.source));
  }
}
for (const [group, count] of totals) console.log(`${group}: ${count} tags compared`);
