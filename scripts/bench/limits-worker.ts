import { DEFAULT_LIMITS } from "../../packages/server/src/base/limits.ts";
import { DENSE_TEXTS, type DenseText, textOf } from "./dense-texts.ts";
import { type Timing, timed } from "./measure.ts";
import { loadServer } from "./setup.ts";

/* Sends one dense text to the handler, in a process of its own whose heap is small. */

export interface Case {
  text: string;
  format: string;
  route: string;
}

export interface Outcome {
  bytes: number;
  status: number;
  timing: Timing;
}

/** The limits that grow with a text. With a fraction of them, the largest text that passes is found quickly. */
const SCALED = ["sourceBytes", "nodes", "domNodes", "macros", "expandedLength"] as const;
const FRACTION = 100;

const { createRenderer, defineMacro, html, tokens } = await loadServer();
const macros = [
  tokens({ site: { name: "Harbour Post" } }),
  defineMacro({ name: "box", body: "rich", render: ({ body }) => html`<div>${body}</div>` }),
];

function handlerWith(share: number) {
  const limits = Object.fromEntries(SCALED.map((name) => [name, Math.floor(DEFAULT_LIMITS[name] * share)]));
  return createRenderer({ macros, limits, onError() {} }).handler({ authorize: () => ({ formats: "all" }) });
}

async function send(source: string, { format, route }: Case, share = 1): Promise<Outcome> {
  const [path, mode] = route.split(" ");
  const content = path === "preview" ? { macros: [{ source: `[box]${source}[/box]` }] } : { source, mode };
  const init = { method: "POST", headers: { "content-type": "application/json" } };
  const request = new Request(`http://localhost/${path}`, { ...init, body: JSON.stringify({ format, ...content }) });
  const handler = handlerWith(share);
  let status = 0;
  const timing = await timed(async () => {
    const response = await handler(request);
    await response.arrayBuffer();
    status = response.status;
  });
  return { bytes: source.length, status, timing };
}

const unitsIn = (text: DenseText, bytes: number): number =>
  Math.floor((bytes - textOf(text, 0).length - "[box][/box]".length) / text.unit.length);

/** To within two per cent. */
async function mostUnitsThatPass(text: DenseText, given: Case): Promise<number> {
  let [low, high] = [0, unitsIn(text, DEFAULT_LIMITS.sourceBytes / FRACTION)];
  while (high - low > 1 + low / 50) {
    const middle = (low + high) >> 1;
    if ((await send(textOf(text, middle), given, 1 / FRACTION)).status === 200) low = middle;
    else high = middle;
  }
  return low * FRACTION;
}

process.on("message", async (given: Case) => {
  const text = DENSE_TEXTS[given.text] as DenseText;
  const most = unitsIn(text, DEFAULT_LIMITS.sourceBytes);
  const outcomes = [await send(textOf(text, most), given)];
  if (outcomes[0]?.status === 413) {
    let units = Math.min(most, await mostUnitsThatPass(text, given));
    for (; units > 0 && outcomes.at(-1)?.status === 413; units = Math.floor(units * 0.9)) {
      outcomes.push(await send(textOf(text, units), given));
    }
  }
  process.send?.(outcomes);
});
