import { ApiError, api } from "./api.ts";
import { debounce } from "./page.ts";
import { tell, warn } from "./toast.ts";

export interface Writing {
  title: string;
  format: string;
  source: string;
  /** The revision that it started from. A new article has none. */
  revision?: number;
}

export interface SavedArticle extends Writing {
  id: number;
  html: string;
}

interface WorkOptions {
  /** What the author has now, or nothing while no editor is open. */
  read(): Omit<Writing, "revision"> | undefined;
  /** Puts unsaved work back into the page. */
  restore(writing: Writing): unknown;
  settled(): Promise<void> | undefined;
  onSaved(article: SavedArticle): void;
}

const isSame = (one: Writing, other: Writing): boolean =>
  one.title === other.title && one.format === other.format && one.source === other.source;

/** Runs `action` on the browser's storage, which may be full or switched off. */
function stored<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/**
 * One article's unsaved work, from the first change until the server has published it. A copy for this tab comes back
 * by itself after a reload; a lasting copy is offered after the tab was closed.
 */
export class Work {
  published: Writing;
  private readonly id: number | undefined;
  private readonly key: string;
  private basedOn: number | undefined;
  private lastKept: string | undefined;
  private saving = false;
  readonly changed = debounce(() => this.keep(), 300);

  constructor(
    state: string,
    private readonly options: WorkOptions,
  ) {
    const { id, ...published } = JSON.parse(state) as Writing & { id?: number };
    this.id = id;
    this.key = `unsaved-article-${id ?? "new"}`;
    this.published = published;
    this.basedOn = published.revision;
    addEventListener("pagehide", () => this.keep());
    addEventListener("beforeunload", (event) => {
      if (!this.keep()) event.preventDefault();
    });
  }

  /** For the editor's `draft` option: the server fills `[node:…]` from it. */
  draft(title: string): Record<string, unknown> {
    return { article: this.id ?? "new", title };
  }

  /** What differs from the published article, if anything does. */
  unsaved(): Writing | undefined {
    const writing = this.options.read();
    return writing && !isSame(writing, this.published) ? { ...writing, revision: this.basedOn } : undefined;
  }

  /** Returns false if there is unsaved work that the browser has no room for. */
  private keep(): boolean {
    if (!this.options.read()) return true;
    const writing = this.unsaved();
    if (!writing) this.forget();
    const json = JSON.stringify(writing);
    if (!writing || json === this.lastKept) return true;
    stored(() => localStorage.setItem(this.key, json));
    return (
      stored(() => {
        sessionStorage.setItem(this.key, json);
        this.lastKept = json;
        return true;
      }) ?? false
    );
  }

  /** The lasting copy stays if another tab wrote it. */
  forget(): void {
    stored(() => {
      sessionStorage.removeItem(this.key);
      if (localStorage.getItem(this.key) === this.lastKept) localStorage.removeItem(this.key);
    });
    this.lastKept = undefined;
  }

  /** Goes back to the published revision as the starting point. */
  discard(): void {
    this.forget();
    this.basedOn = this.published.revision;
  }

  async resume(writing: Writing): Promise<void> {
    this.basedOn = writing.revision;
    await this.options.restore(writing);
    this.changed();
  }

  /** Returns whether this tab's unsaved work is being put back. */
  recover(): boolean {
    const own = stored(() => sessionStorage.getItem(this.key));
    const json = own ?? stored(() => localStorage.getItem(this.key));
    const writing = json && stored(() => JSON.parse(json) as Writing);
    if (!json || !writing) return false;
    const drop = (): void => {
      this.lastKept = json;
      this.forget();
    };
    if (isSame(writing, this.published)) {
      drop();
      return false;
    }
    if (!own) {
      tell("You left changes here that are not published.", { Restore: () => this.resume(writing), Forget: drop });
      return false;
    }
    this.lastKept = json;
    const startAgain = (): void => {
      this.discard();
      this.options.restore(this.published);
    };
    void this.resume(writing);
    tell("Your changes are back. They are not published yet.", { "Start again": startAgain });
    return true;
  }

  async save(): Promise<void> {
    if (this.saving) return;
    this.saving = true;
    try {
      await this.options.settled();
      this.keep();
      const body = { ...this.options.read(), revision: this.basedOn };
      const [method, path] = this.id ? ["PUT", `/api/articles/${this.id}`] : ["POST", "/api/articles"];
      this.published = await api<SavedArticle>(method, path, body);
      this.discard();
      // The author may have typed on while the request was under way.
      if (this.id && this.unsaved()) {
        this.keep();
        tell("Saved, apart from what you have typed since.");
      } else this.options.onSaved(this.published as SavedArticle);
    } catch (error) {
      this.reportFailure(error);
    } finally {
      this.saving = false;
    }
  }

  private reportFailure(error: unknown): void {
    if (!(error instanceof ApiError)) throw error;
    const { newerRevision } = error;
    if (newerRevision === undefined) {
      warn(`Not saved. ${error.message} Your changes are still here.`);
      return;
    }
    warn(error, {
      "Compare both": `/articles/${this.id}/revisions`,
      "Publish mine": () => {
        this.basedOn = newerRevision;
        return this.save();
      },
    });
  }
}
