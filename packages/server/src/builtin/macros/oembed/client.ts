import { LRUCache } from "lru-cache";
import { isRecord } from "../../../base/checks.ts";
import { type JsonObject, readLimited } from "../../../base/read-body.ts";
import type { EmbedRequest } from "./embed.ts";
import type { Provider } from "./providers.ts";

export interface ClientLimits {
  timeoutMs: number;
  maxBytes: number;
}

/** A provider's answer, or why there is none. `expires` is a time as `Date.now` gives it. */
export type Outcome = { expires: number } & ({ answer: JsonObject } | { problem: string });

const DAY = 24 * 60 * 60;
const LONGEST_SECONDS = 365 * DAY;
const RETRY_SECONDS = 60;
const MOST_REDIRECTS = 3;
const MOST_AT_ONCE = 16;
const CACHE_CHARACTERS = 4_000_000;

/** A failure whose message, the end of a sentence, an author may see. */
class ProviderError extends Error {}

/** The provider has looked, and will not show this address. Any other failure may pass. */
class Refusal extends ProviderError {}

/** The seconds that a response asks to be left alone for. */
function retryAfter({ headers }: Response): number | undefined {
  const written = headers.get("retry-after")?.trim() ?? "";
  const seconds = /^\d+$/.test(written) ? Number(written) : (Date.parse(written) - Date.now()) / 1000;
  return seconds >= 0 ? Math.min(seconds, DAY) : undefined;
}

function requestUrl({ endpoint }: Provider, { url, width, height }: EmbedRequest): URL {
  const address = new URL(endpoint);
  address.searchParams.set("url", url);
  address.searchParams.set("format", "json");
  if (width) address.searchParams.set("maxwidth", String(Math.round(width)));
  if (height) address.searchParams.set("maxheight", String(Math.round(height)));
  return address;
}

async function follow(first: URL, provider: Provider, signal: AbortSignal): Promise<Response> {
  let address = first;
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const response = await fetch(address, { redirect: "manual", signal, headers: { accept: "application/json" } });
    const location = response.status >= 300 && response.status < 400 && response.headers.get("location");
    if (!location) return response;
    const next = new URL(location, address);
    const isListed = next.host === first.host || provider.redirectHosts?.includes(next.host);
    if (!isListed || (next.protocol !== "https:" && next.protocol !== address.protocol)) {
      throw new ProviderError("redirected to an address that is not listed");
    }
    address = next;
  }
  throw new ProviderError("redirected too often");
}

async function readAnswer(response: Response, maxBytes: number): Promise<JsonObject> {
  if (response.status === 401 || response.status === 403) throw new Refusal("says that this is private");
  if (response.status === 404 || response.status === 410) throw new Refusal("has nothing at this address");
  if (!response.ok) throw new ProviderError(`answered with status ${response.status}`);
  const bytes = await readLimited(response, maxBytes);
  if (!bytes) throw new ProviderError(`gave an answer over the limit maxBytes (${maxBytes})`);
  const answer: unknown = JSON.parse(new TextDecoder().decode(bytes));
  if (!isRecord(answer) || Number(answer.version) !== 1 || typeof answer.type !== "string") throw new SyntaxError();
  return answer;
}

function lifetimeOf({ cache_age }: JsonObject): number {
  const seconds = Number.parseFloat(String(cache_age));
  return seconds >= 0 ? Math.min(seconds, LONGEST_SECONDS) : DAY;
}

/** Asks providers, a few at a time, and remembers their answers for as long as they say. */
export class OEmbedClient {
  private readonly cache = new LRUCache<string, Outcome>({
    maxSize: CACHE_CHARACTERS,
    sizeCalculation: (outcome, key) => key.length + JSON.stringify(outcome).length,
  });
  private readonly pending = new Map<string, Promise<Outcome>>();
  private readonly waiting: (() => void)[] = [];
  /** The last failure of each endpoint that has asked for a pause. It stands for all its addresses until it expires. */
  private readonly pauses = new Map<string, Outcome>();
  private running = 0;

  constructor(private readonly limits: ClientLimits) {}

  async get(provider: Provider, request: EmbedRequest): Promise<Outcome> {
    const address = requestUrl(provider, request);
    const key = address.href;
    const known = this.cache.get(key);
    if (known && known.expires > Date.now()) return known;
    const asked =
      this.pending.get(key) ??
      this.ask(address, provider, known).then((outcome) => {
        this.pending.delete(key);
        this.cache.set(key, outcome);
        return outcome;
      });
    this.pending.set(key, asked);
    return asked;
  }

  private async ask(address: URL, provider: Provider, known: Outcome | undefined): Promise<Outcome> {
    const lastGood = known && "answer" in known ? known : undefined;
    const orLastGood = (failure: Outcome): Outcome => (lastGood ? { ...lastGood, expires: failure.expires } : failure);
    let pause: number | undefined;
    const { timeoutMs, maxBytes } = this.limits;
    const controller = new AbortController();
    const timer = setTimeout(() => controller.abort(), timeoutMs);
    if (this.running < MOST_AT_ONCE) this.running++;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      const paused = this.pauses.get(provider.endpoint);
      if (paused && paused.expires > Date.now()) return orLastGood(paused);
      const response = await follow(address, provider, controller.signal);
      if (response.status === 429 || response.status >= 500) pause = retryAfter(response);
      const answer = await readAnswer(response, maxBytes);
      return { answer, expires: Date.now() + lifetimeOf(answer) * 1000 };
    } catch (error) {
      let problem = "could not be reached";
      if (error instanceof ProviderError) problem = error.message;
      else if (error instanceof SyntaxError) problem = "gave an answer that is not oEmbed";
      else if (controller.signal.aborted) problem = `took longer than the limit timeoutMs (${timeoutMs})`;
      const failure = { problem, expires: Date.now() + (pause ?? RETRY_SECONDS) * 1000 };
      if (pause) this.pauses.set(provider.endpoint, failure);
      return error instanceof Refusal ? failure : orLastGood(failure);
    } finally {
      clearTimeout(timer);
      // Drops any body that was not read to its end.
      controller.abort();
      const next = this.waiting.shift();
      if (next) next();
      else this.running--;
    }
  }
}
