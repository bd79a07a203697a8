import type { AssetPage, AssetSummary } from "../../../../shared/src/protocol.ts";
import { button, h, iconButton, rove, setAttributes, setChildren } from "../../base/dom.ts";
import { icon } from "../../base/icons.ts";
import { fill } from "../../base/strings.ts";
import type { MacroContext } from "../context.ts";
import { filesOf, uploadFiles } from "./upload.ts";

const SEARCH_DELAY_MS = 200;

export const thumbnail = ({ thumbnailUrl }: Partial<AssetSummary>): HTMLElement =>
  h(
    "span",
    { class: "mb-thumbnail" },
    thumbnailUrl ? h("img", { loading: "lazy", src: thumbnailUrl, alt: "" }) : icon("file"),
  );

/** Search, one page of results at a time, and upload. `type` is the only kind of asset to offer. */
export function assetPicker(
  { session, overlay }: MacroContext,
  type: string | undefined,
  onPick: (assets: AssetSummary[]) => void,
): HTMLElement {
  const { strings } = session;
  const offers = session.catalog?.assets;
  const search = h("input", { type: "search", placeholder: strings.search, "aria-label": strings.search });
  const grid = h("div", { class: "mb-grid", role: "group", "aria-label": strings.library });
  const settleGrid = rove(grid, () => getComputedStyle(grid).gridTemplateColumns.split(" ").length);
  const pageNumber = h("small");
  const messages = h("div", { role: "alert" });
  const showError = (message: string): void => messages.append(h("p", { class: "mb-error" }, message));
  /** The cursors of the pages up to this one. */
  let cursors: (string | undefined)[] = [undefined];
  let nextCursor: string | undefined;
  let latest = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;

  async function show(wanted: typeof cursors): Promise<void> {
    const turn = ++latest;
    grid.ariaBusy = "true";
    const page = await session
      .post<AssetPage>("assets", { query: search.value.trim(), type, cursor: wanted.at(-1) })
      .catch((error: Error) => error);
    if (turn !== latest) return;
    grid.ariaBusy = "false";
    if (page instanceof Error) return setChildren(grid, h("p", { class: "mb-error", role: "alert" }, page.message));
    [cursors, nextCursor] = [wanted, page.next];
    const tiles = page.assets.map((asset) => {
      const tile = button("", () => onPick([asset]), { class: "mb-tile", title: asset.title });
      setChildren(tile, thumbnail(asset), h("span", {}, asset.title));
      return tile;
    });
    setChildren(grid, ...tiles, tiles.length === 0 && h("p", { class: "mb-help" }, strings.noResults));
    grid.scrollTop = 0;
    settleGrid();
    pageNumber.textContent = fill(strings.page, { page: cursors.length });
    setAttributes(previous, { "aria-disabled": String(cursors.length === 1) });
    setAttributes(next, { "aria-disabled": String(!nextCursor) });
    overlay.announce(`${pageNumber.textContent}. ${fill(strings.results, { count: tiles.length })}`);
  }
  const previous = iconButton("previous", strings.previous, () => cursors.length > 1 && show(cursors.slice(0, -1)));
  const next = iconButton("next", strings.next, () => nextCursor && show([...cursors, nextCursor]));
  search.oninput = () => {
    clearTimeout(timer);
    timer = setTimeout(() => search.isConnected && show([undefined]), SEARCH_DELAY_MS);
  };
  search.onkeydown = (event) => {
    if (event.key !== "Enter" && event.key !== "ArrowDown") return;
    // Enter would apply the form around the picker.
    event.preventDefault();
    grid.querySelector("button")?.focus();
  };

  async function upload(files: File[]): Promise<void> {
    setChildren(messages);
    const uploaded = await uploadFiles(files, session, messages, showError);
    const fitting = uploaded.filter((asset) => {
      if (type && asset.type !== type) showError(fill(strings.wrongType, { name: asset.title, type }));
      return !type || asset.type === type;
    });
    if (fitting.length === 0 || !dom.isConnected) return;
    // Picking may close the picker, and its messages with it.
    for (const message of messages.children) overlay.note(message.textContent);
    onPick(fitting);
  }
  const chooser = h("input", {
    type: "file",
    hidden: true,
    multiple: true,
    accept: /^(image|audio|video)$/.test(type ?? "") && `${type}/*`,
  });
  chooser.onchange = () => {
    session.track(upload([...(chooser.files ?? [])]));
    chooser.value = "";
  };

  const dom = h(
    "div",
    { class: "mb-picker" },
    h(
      "div",
      { class: "mb-row" },
      offers?.search && search,
      offers?.upload && button(strings.upload, () => chooser.click()),
    ),
    offers?.search && grid,
    messages,
    h(
      "div",
      { class: "mb-row" },
      h("p", { class: "mb-help" }, offers?.upload && strings.uploadHelp),
      ...(offers?.search ? [previous, pageNumber, next] : []),
    ),
    offers?.upload && chooser,
  );
  if (offers?.search) {
    grid.append(h("p", { class: "mb-help" }, strings.loading));
    void show(cursors);
  }
  if (!offers?.upload) return dom;
  const receive = (event: Event, data: DataTransfer | null): void => {
    const files = filesOf(data);
    dom.classList.remove("mb-dropping");
    if (files.length === 0) return;
    event.preventDefault();
    session.track(upload(files));
  };
  dom.ondrop = (event) => receive(event, event.dataTransfer);
  dom.onpaste = (event) => receive(event, event.clipboardData);
  dom.ondragover = dom.ondragleave = (event) => {
    event.preventDefault();
    dom.classList.toggle("mb-dropping", event.type === "dragover");
  };
  return dom;
}
