import type { MacroPreview, PreviewReply, PreviewRequest, PreviewResult } from "../../../shared/src/protocol.ts";
import type { Session } from "./session.ts";

/** Something on screen that shows a macro. */
export interface PreviewUser {
  readonly dom: HTMLElement;
  /** What it shows, which may be of an earlier source. */
  readonly preview: MacroPreview | undefined;
  request(): PreviewRequest;
  /** `result` is there when the preview was asked for on this user's behalf. */
  receive(preview: MacroPreview, result?: PreviewResult): void;
}

const keyOf = ({ source, alone }: PreviewRequest): string => `${alone ? 1 : 0}${source}`;

const BATCH_SIZE = 100;
const RETRY_MS = 4000;
const MOST_KEPT = 5000;

/** Previews by source. A reply can only ever fill in its own source, so a late one never overwrites a newer one. */
export class Previews {
  readonly users = new Set<PreviewUser>();
  /** A host's own schema has no macros with content, so their previews must show their bodies. */
  onlyAtoms = false;
  readonly #known = new Map<string, MacroPreview>();
  readonly #waiting = new Set<PreviewUser>();
  #timer: ReturnType<typeof setTimeout> | undefined;
  #dueAt = Number.POSITIVE_INFINITY;

  constructor(private readonly session: Session) {}

  get(request: PreviewRequest): MacroPreview | undefined {
    return this.#known.get(keyOf(request));
  }

  add(previews: MacroPreview[]): void {
    if (this.#known.size > MOST_KEPT + this.users.size) {
      const used = new Set(Array.from(this.users, (user) => keyOf(user.request())));
      for (const key of this.#known.keys()) if (!used.has(key)) this.#known.delete(key);
    }
    const changed = new Map<string, MacroPreview>();
    for (const preview of previews) {
      const key = keyOf(preview);
      if (JSON.stringify(this.#known.get(key)) !== JSON.stringify(preview)) changed.set(key, preview);
    }
    for (const [key, preview] of changed) this.#known.set(key, preview);
    for (const user of changed.size > 0 ? [...this.users] : []) {
      const preview = changed.get(keyOf(user.request()));
      if (preview) user.receive(preview);
    }
  }

  /** Asks for a user's preview, together with all others that are asked for by then. */
  want(user: PreviewUser, delay = 0): void {
    this.#waiting.add(user);
    if (this.#dueAt <= Date.now() + delay) return;
    clearTimeout(this.#timer);
    this.#dueAt = Date.now() + delay;
    this.#timer = setTimeout(() => this.#flush(), delay);
  }

  async fetch(requests: PreviewRequest[]): Promise<PreviewResult[]> {
    const macros = requests.map((request) => ({ ...request, atom: this.onlyAtoms }));
    const { results } = await this.session.post<PreviewReply>("preview", { macros });
    this.add(results.flatMap(({ preview, nested }) => [preview, ...nested]));
    return results;
  }

  #flush(): void {
    this.#dueAt = Number.POSITIVE_INFINITY;
    const groups = new Map<string, { request: PreviewRequest; users: PreviewUser[] }>();
    for (const user of this.#waiting) {
      if (!this.users.has(user)) continue;
      const request = user.request();
      const key = JSON.stringify(request);
      const group = groups.get(key) ?? { request, users: [] };
      group.users.push(user);
      groups.set(key, group);
    }
    this.#waiting.clear();
    const all = [...groups.values()];
    for (let start = 0; start < all.length; start += BATCH_SIZE) {
      const batch = all.slice(start, start + BATCH_SIZE);
      const deliver = (result: PreviewResult, index: number): void => {
        const { request, users } = batch[index] as (typeof batch)[number];
        for (const user of users) {
          if (this.users.has(user) && keyOf(user.request()) === keyOf(request)) user.receive(result.preview, result);
        }
      };
      this.fetch(batch.map(({ request }) => request)).then(
        (results) => results.forEach(deliver),
        () => {
          for (const user of batch.flatMap(({ users }) => users)) if (this.users.has(user)) this.want(user, RETRY_MS);
        },
      );
    }
  }

  destroy(): void {
    clearTimeout(this.#timer);
    this.#dueAt = Number.POSITIVE_INFINITY;
    this.#waiting.clear();
  }
}
