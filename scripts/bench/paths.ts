/* The paths beside a render in full_html, each against the tool that a site would otherwise use. */

import { execFileSync } from "node:child_process";
import { fixed, inTurns, medianTiming, printTable, type Timing, timed, verdict } from "./measure.ts";
import { generateComments } from "./posts.ts";
import { BENCH_FOLDER, createSite, peer, postTo, SERVER_URL } from "./setup.ts";

type Work = (text: string) => string | Promise<string | ArrayBuffer>;

interface Path {
  name: string;
  texts: string[];
  work: Work;
  baseline: [name: string, work: Work];
  /** The target, as a multiple of the baseline. */
  most: number;
}

async function compare({ name, texts, work, baseline, most }: Path): Promise<string[]> {
  const all = (run: Work) => () =>
    timed(async () => {
      // Measuring the result joins its pieces, as sending it would.
      for (const text of texts) Buffer.byteLength(await run(text));
    });
  const samples = await inTurns<Timing>({ ours: all(work), theirs: all(baseline[1]) }, { warmUp: 20, rounds: 21 });
  const [ours, theirs] = [medianTiming(samples.get("ours")), medianTiming(samples.get("theirs"))];
  const ratio = ours.clock / theirs.clock;
  const figures = [
    fixed(ours.clock),
    baseline[0],
    fixed(theirs.clock),
    fixed(ratio, 2),
    fixed(ours.cpu / theirs.cpu, 2),
  ];
  return [name, ...figures, `${fixed(most)}, ${verdict(ratio <= most)}`];
}

export async function benchPaths(posts: string[], pages: string[]): Promise<void> {
  const site = await createSite({ cache: false });
  const handler = site.handler({ authorize: () => ({ formats: "all" }) });
  const { default: sanitizeHtml } = await peer("sanitize-html");
  const markdownIt = (await peer("markdown-it")).default;
  const render = (format: string) => async (text: string) => (await site.render(text, { format })).html;
  const route = (name: string, format: string) => (source: string) => postTo(handler, name, { source, format });
  const rendering = (name: string, texts: string[], format: string, most: number): Path => ({
    name: `${name}, ${format}`,
    texts,
    work: render(format),
    baseline: ["sanitize-html", (text) => sanitizeHtml(text)],
    most,
  });
  const markdown = (format: string, linkify: boolean): Path => {
    const parser = markdownIt({ html: true, linkify });
    const baseline: Path["baseline"] = ["markdown-it, sanitize-html", (text) => sanitizeHtml(parser.render(text))];
    return { ...rendering("Markdown pages", pages, format, 1), baseline };
  };
  const editing = (name: string, most: number): Path => ({
    name: `The ${name} route, posts, full_html`,
    texts: posts,
    work: route(name, "full_html"),
    baseline: ["the render route", route("render", "full_html")],
    most,
  });
  const paths = [
    rendering("Posts", posts, "full_html", 1),
    rendering("Posts", posts, "classic", 1),
    rendering("Posts", posts, "basic_html", 1),
    rendering("Posts", posts, "restricted_html", 1.5),
    rendering("1,000 comments of 40 words", generateComments(1000, 40), "restricted_html", 2),
    rendering("1,000 comments of 10 words", generateComments(1000, 10), "restricted_html", 2),
    markdown("markdown", false),
    markdown("gfm", true),
    editing("open", 2.5),
    editing("refresh", 1.5),
  ];
  const rows: string[][] = [];
  for (const path of paths) rows.push(await compare(path));
  printTable("Other paths, uncached", ["", "ms", "Baseline", "ms", "×", "× in CPU time", "At most"], rows);
}

/** Each in a new process, from its start to its end. */
export async function benchStart(): Promise<void> {
  const load = `const { createRenderer } = await import(${JSON.stringify(SERVER_URL)});`;
  const first = (format: string): string =>
    `${load} await createRenderer().render("See https://example.com", { format: "${format}" })`;
  const scripts = {
    "Node alone": "",
    "Importing sanitize-html and cleaning one text": '(await import("sanitize-html")).default("<p>One</p>")',
    "Importing macrobridge": load,
    "and rendering one text in full_html": first("full_html"),
    "or one comment with a link": first("restricted_html"),
  };
  const contenders = Object.entries(scripts).map(([name, script]) => [
    name,
    () => timed(() => execFileSync(process.execPath, ["--input-type=module", "-e", script], { cwd: BENCH_FOLDER })),
  ]);
  const samples = await inTurns<Timing>(Object.fromEntries(contenders), { warmUp: 1, rounds: 7 });
  const rows = [...samples].map(([name, times]) => [name, fixed(medianTiming(times).clock, 0)]);
  printTable("Starting a process", ["", "ms"], rows);
}
