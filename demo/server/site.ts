import {
  createRenderer,
  type Handler,
  MacroError,
  memoryCache,
  pathCorrection,
  type RenderCache,
  type Renderer,
  type RendererOptions,
  type RenderResult,
  redisCache,
  type Setup,
} from "macrobridge/server";
import { SITE_FORMATS } from "./formats.ts";
import { type PageContext, siteMacros } from "./macros.ts";
import { Refusal } from "./refusal.ts";
import { ROLES, type Role, requireWriter, roleOf } from "./roles.ts";
import { type Article, Articles } from "./store/articles.ts";
import { Assets } from "./store/assets.ts";
import type { Database } from "./store/database.ts";
import { Formats, type SiteFormats } from "./store/formats.ts";
import { storeUpload, UPLOAD_BYTES } from "./uploads.ts";

export type FormatDescription = Setup["formats"][number];

interface Rendering {
  formatsJson: string;
  renderer: Renderer<PageContext>;
  feedRenderer: Renderer<PageContext>;
  handler: Handler;
  setup: Setup;
}

/** A feed is read elsewhere, so there every format corrects its links to full URLs. */
const FULL_URLS: RendererOptions<PageContext> = {
  filters: [pathCorrection<PageContext>({ pure: true, style: () => "full", baseUrl: ({ siteUrl }) => siteUrl })],
  defaultFilters: ["path_correction"],
};

/** Outside an article, as in the playground, `[node:…]` gives stand-ins. */
export function contextOf(request: Request, article?: { title?: string; author?: string }): PageContext {
  const role = roleOf(request);
  return {
    role,
    userName: ROLES[role].userName,
    siteUrl: new URL(request.url).origin,
    title: article?.title ?? "A sample article",
    author: article?.author ?? ROLES.author.userName,
  };
}

const libraryOf = (assets: Assets): Parameters<typeof siteMacros>[0] => ({
  maxUploadBytes: UPLOAD_BYTES,
  load: (references) => assets.load(references),
  search: (search) => assets.search(search),
  async upload(file, { role }) {
    try {
      requireWriter(role);
      return await storeUpload(assets, file);
    } catch (error) {
      // The editor shows the message of a MacroError, and of no other error.
      throw error instanceof Refusal ? new MacroError(error.message) : error;
    }
  },
});

/** The stored content, and the renderer for the formats that are stored with it. */
export class Site {
  readonly articles: Articles;
  readonly assets: Assets;
  readonly formats: Formats;
  private readonly cache: RenderCache;
  private rendering: Rendering | undefined;

  constructor(database: Database, redisUrl?: string) {
    this.articles = new Articles(database);
    this.assets = new Assets(database);
    this.formats = new Formats(database);
    this.cache = redisUrl ? redisCache({ url: redisUrl }) : memoryCache();
    // Wrong settings fail at start-up, not at the first request.
    this.current();
  }

  /** A renderer never changes, so there is a new one whenever this or another server has changed the formats. */
  current(): Rendering {
    const formatsJson = this.formats.json();
    if (this.rendering?.formatsJson !== formatsJson) {
      const { formats } = this.formats.read();
      const renderer = this.rendererFor(formats);
      const feedRenderer = this.rendererFor(formats, FULL_URLS);
      this.rendering = {
        formatsJson,
        renderer,
        feedRenderer,
        handler: this.handlerFor(renderer),
        setup: renderer.describe(),
      };
    }
    return this.rendering;
  }

  /** Throws a `ConfigError` for a wrong setting. */
  rendererFor(formats: SiteFormats["formats"], options?: RendererOptions<PageContext>): Renderer<PageContext> {
    return createRenderer<PageContext>({
      macros: siteMacros(libraryOf(this.assets), this.articles),
      formats: { ...SITE_FORMATS, ...formats },
      cache: this.cache,
      ...options,
    });
  }

  private handlerFor(renderer: Renderer<PageContext>): Handler {
    return renderer.handler({
      authorize: (request, { draft }) => {
        // The playground stores nothing, so everyone may try every format there.
        if (draft.article === undefined) return { formats: "all", context: contextOf(request) };
        const role = roleOf(request);
        const id = typeof draft.article === "object" ? "" : String(draft.article);
        const author = this.articles.find(id)?.author ?? ROLES[role].userName;
        const title = typeof draft.title === "string" ? draft.title : "";
        const formats = this.formatsFor(role).map(({ name }) => name);
        return { formats, context: contextOf(request, { title, author }) };
      },
    });
  }

  format(name: string): FormatDescription | undefined {
    return this.current().setup.formats.find((format) => format.name === name);
  }

  /** The formats in which a role may write articles. */
  formatsFor(role: Role): FormatDescription[] {
    if (role === "visitor") return [];
    const closed = role === "administrator" ? [] : this.formats.reserved();
    return this.current().setup.formats.filter(({ name }) => !closed.includes(name));
  }

  mayUse(role: Role, format: string): boolean {
    return this.formatsFor(role).some(({ name }) => name === format);
  }

  /** Stores the formats only if the library accepts them and every article still has its own. */
  changeFormats({ formats, reserved }: SiteFormats): void {
    const names = this.rendererFor(formats)
      .describe()
      .formats.map(({ name }) => name);
    const orphan = this.articles.list().find(({ format }) => !names.includes(format));
    if (orphan)
      throw new Refusal(409, `“${orphan.title}” is written in the format ${orphan.format}, so that must stay.`);
    this.formats.write({ formats, reserved: reserved.filter((name) => names.includes(name)) });
  }

  async assetChanged(id: string): Promise<void> {
    await this.current().renderer.invalidate(`asset:${id}`);
  }

  render(article: Pick<Article, "source" | "format" | "title" | "author">, request: Request): Promise<RenderResult> {
    const options = { format: article.format, context: contextOf(request, article) };
    return this.current().renderer.render(article.source, options);
  }
}
