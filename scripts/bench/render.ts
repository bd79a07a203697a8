import { parse } from "parse5";
import { fixed, inTurns, medianTiming, printTable, type Timing, timed, verdict } from "./measure.ts";
import { createSite, peer } from "./setup.ts";

type Render = (post: string) => string | Promise<string>;

async function loadPeers(): Promise<{ quick: Record<string, Render>; slow: Record<string, Render> }> {
  const { default: sanitizeHtml } = await peer("sanitize-html");
  const { default: xss } = await peer("xss");
  const { rehype } = await peer("rehype");
  const { JSDOM } = await peer("jsdom");
  const purifier = (await peer("dompurify")).default(new JSDOM("").window);
  const processor = rehype()
    .data("settings", { fragment: true })
    .use((await peer("rehype-sanitize")).default);
  const likeFullHtml = {
    allowedTags: [...sanitizeHtml.defaults.allowedTags, "img", "audio", "video", "details", "summary", "del", "ins"],
    allowedAttributes: { ...sanitizeHtml.defaults.allowedAttributes, "*": ["id", "class", "style", "title", "data-*"] },
  };
  return {
    quick: {
      "sanitize-html, defaults": (post) => sanitizeHtml(post),
      "sanitize-html, with images, classes, styles": (post) => sanitizeHtml(post, likeFullHtml),
      "js-xss": (post) => xss(post),
      "parse5, parsing only": (post) => parse(post).nodeName,
    },
    slow: {
      "rehype-sanitize": (post) => String(processor.processSync(post)),
      "DOMPurify on jsdom": (post) => purifier.sanitize(post),
    },
  };
}

async function medianTimes(
  renders: Record<string, Render>,
  posts: string[],
  rounds: number,
): Promise<Map<string, Timing>> {
  const contenders = Object.entries(renders).map(([name, render]) => [
    name,
    () =>
      timed(async () => {
        // Measuring the result joins its pieces, as sending it would.
        for (const post of posts) Buffer.byteLength(await render(post));
      }),
  ]);
  const samples = await inTurns<Timing>(Object.fromEntries(contenders), { warmUp: Math.ceil(rounds / 2), rounds });
  return new Map([...samples].map(([name, times]) => [name, medianTiming(times)]));
}

export async function benchRender(posts: string[]): Promise<void> {
  const [uncached, cached] = [await createSite({ cache: false }), await createSite()];
  const personal = new Map(posts.map((post) => [post, `<p>Hello, [user:name].</p>\n${post}`]));
  let visitors = 0;
  const { quick, slow } = await loadPeers();
  const times = await medianTimes(
    {
      "macrobridge, uncached": async (post) => (await uncached.render(post)).html,
      "macrobridge, cached": async (post) => (await cached.render(post)).html,
      "macrobridge, cached, with [user:name]": async (post) =>
        (await cached.render(personal.get(post) ?? "", { context: { name: `Visitor ${visitors++}` } })).html,
      ...quick,
    },
    posts,
    41,
  );
  for (const [name, time] of await medianTimes(slow, posts, 5)) times.set(name, time);

  const timeOf = (name: string, kind: keyof Timing = "clock"): number => times.get(name)?.[kind] ?? Number.NaN;
  const baseOf = (kind: keyof Timing): number =>
    Math.min(...[...times.keys()].filter((name) => name.startsWith("sanitize-html")).map((name) => timeOf(name, kind)));
  const base = baseOf("clock");
  const rows = [...times].map(([name, { clock, cpu }]) => [
    name,
    fixed(clock),
    fixed(clock / base, 2),
    fixed(cpu / baseOf("cpu"), 2),
  ]);
  printTable("Rendering all posts in full_html", ["", "ms", "× sanitize-html", "× in CPU time"], rows);
  const ours = timeOf("macrobridge, uncached");
  const gain = ours / timeOf("macrobridge, cached");
  console.log(`Uncached at most 1.0 × the quicker sanitize-html: ${fixed(ours / base, 2)}, ${verdict(ours <= base)}`);
  console.log(`Cached at least 10 × faster than uncached: ${fixed(gain)}, ${verdict(gain >= 10)}`);
}
