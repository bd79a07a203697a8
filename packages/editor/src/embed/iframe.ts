/** The page that the content is shown in, with the option `iframe`. */
export interface IframeOptions {
  /** Addresses of the site's style sheets, in their order. */
  stylesheets?: string[];
  /** Rules that follow them, such as those that the site writes into its pages. */
  css?: string;
  bodyClass?: string;
  htmlClass?: string;
}

/** The frame is as high as its content, so rules that fill the window or lay out the site's columns are undone. */
const FRAME_STYLES = `
html, body { height: auto !important; min-height: 0 !important; }
html { overflow: auto !important; }
body { display: flow-root !important; overflow: visible !important; }
.mb-panes { position: relative; }
`;
/** What the host may have set on the editor, and the content needs. */
const VARIABLES = ["accent", "danger", "warning", "min-height"].map((name) => `--mb-${name}`);
/** The editor opens without a style sheet that takes longer. */
const LONGEST_WAIT_MS = 3000;

type Policies = { createPolicy(name: string, rules: { createHTML(): string }): { createHTML(text: string): string } };
let doctype: string | undefined;

/** Only a document with a doctype is laid out as the site's pages are. A page may demand that it be a trusted type. */
function emptyDocument(): string {
  const createHTML = (): string => "<!doctype html>";
  const policies = (globalThis as { trustedTypes?: Policies }).trustedTypes;
  doctype ??= policies?.createPolicy("macrobridge", { createHTML }).createHTML("") ?? createHTML();
  return doctype;
}

function furnish(iframe: HTMLIFrameElement, options: IframeOptions, onError: (error: Error) => void): Promise<unknown> {
  const page = iframe.contentDocument as Document;
  const root = page.documentElement;
  const outer = getComputedStyle(iframe);
  page.title = iframe.title;
  root.className = options.htmlClass ?? "";
  root.lang = iframe.closest<HTMLElement>("[lang]")?.lang ?? "";
  root.dir = outer.direction;
  for (const name of VARIABLES) root.style.setProperty(name, outer.getPropertyValue(name));
  page.body.className = options.bodyClass ?? "";
  const sheet = new (page.defaultView as typeof window).CSSStyleSheet();
  sheet.replaceSync(FRAME_STYLES + (options.css ?? ""));
  page.adoptedStyleSheets = [sheet];
  // Each of these would take the frame to another page.
  for (const type of ["submit", "dragover", "drop"]) page.addEventListener(type, (event) => event.preventDefault());
  page.addEventListener("click", (event) => (event.target as Element).closest("a[href]") && event.preventDefault());

  const loads = (options.stylesheets ?? []).map(
    (href) =>
      new Promise((resolve) => {
        const link = Object.assign(page.createElement("link"), { rel: "stylesheet", href, onload: resolve });
        link.onerror = () => resolve(onError(new Error(`macrobridge: the style sheet ${href} could not be loaded.`)));
        page.head.append(link);
      }),
  );
  return Promise.race([Promise.all(loads), new Promise((resolve) => setTimeout(resolve, LONGEST_WAIT_MS))]);
}

/**
 * Puts an iframe in the place of `panes`, and `panes` into it. A browser empties a frame each time that it is put
 * into the page, so `onLoad` may be called again. Resolves when the content can be seen, or at once if it is not in the page.
 */
export function moveIntoIframe(
  panes: HTMLElement,
  title: string,
  options: IframeOptions,
  { onLoad, onError }: { onLoad(): void; onError(error: Error): void },
): Promise<unknown> {
  const iframe = Object.assign(document.createElement("iframe"), {
    className: "mb-frame",
    title,
    srcdoc: emptyDocument(),
  });
  for (const type of ["focusin", "focusout"])
    panes.addEventListener(type, () => iframe.classList.toggle("mb-focused", type === "focusin"));
  return new Promise((resolve) => {
    iframe.addEventListener("load", () => {
      const page = iframe.contentDocument;
      if (!page) return;
      resolve(furnish(iframe, options, onError));
      page.body.append(panes);
      onLoad();
      const root = page.documentElement;
      const resize = (): void => {
        iframe.style.height = `${Math.ceil(root.getBoundingClientRect().height)}px`;
      };
      const window = page.defaultView as typeof globalThis.window;
      // Resizing the frame from inside the observer would be reported as a loop.
      new window.ResizeObserver(() => requestAnimationFrame(resize)).observe(root);
      resize();
    });
    panes.replaceWith(iframe);
    if (iframe.isConnected) setTimeout(resolve, LONGEST_WAIT_MS);
    else resolve(undefined);
  });
}
