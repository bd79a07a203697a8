/** Strokes on a grid of 20 by 20. */
const PATHS = {
  undo: "M7 4 3 8l4 4M3 8h9a4 4 0 0 1 0 8H9",
  redo: "m13 4 4 4-4 4m4-4H8a4 4 0 0 0 0 8h3",
  bold: "M6 10h5.5a3 3 0 0 1 0 6H6V4h4.5a3 3 0 0 1 0 6",
  italic: "M8 4h7M5 16h7m0-12L8 16",
  code: "m7 6-4 4 4 4m6-8 4 4-4 4",
  more: "M4 10h1v.5H4zm5.5 0h1v.5h-1zm5.5 0h1v.5h-1z",
  link: "m8 12 4-4M9 5l1-1a4.2 4.2 0 0 1 6 6l-1 1m-4 4-1 1a4.2 4.2 0 0 1-6-6l1-1",
  unlink: "M9 5l1-1a4.2 4.2 0 0 1 6 6l-1 1m-4 4-1 1a4.2 4.2 0 0 1-6-6l1-1M4 4l12 12",
  bulletList: "M8 5h9m-9 5h9m-9 5h9M3 5h1m-1 5h1m-1 5h1",
  numberedList: "M9 5h8m-8 5h8m-8 5h8M3 4l1.5-1v5M3 12c2-2 4 0 2 2l-2 2h3",
  quote: "M8 10H3V5h5v5q0 4-3 5m12-5h-5V5h5v5q0 4-3 5",
  rule: "M3 10h14",
  image: "M3 4h14v12H3zm0 10 4-4 4 4 2-2 4 3m-4-7h.1",
  library: "M6 3h12v10H6zm0 8 4-3 5 5M2 7v10h12",
  table: "M3 4h14v12H3zm0 4h14M3 12h14M9 8v8",
  insertMacro: "M6 4H3v12h3m8-12h3v12h-3m-4-9v6m-3-3h6",
  source: "m5 7-3 3 3 3m10-6 3 3-3 3m-3-9L8 16",
  problems: "m10 3 8 14H2zm0 5v3m0 3v.1",
  edit: "m3 17 1-4L14 3l3 3L7 16zm9-12 3 3",
  remove: "m5 5 10 10m0-10L5 15",
  left: "M3 4h7v7H3zm10 1h4m-4 5h4M3 15h14",
  center: "M6 7h8v6H6zM3 4h14M3 16h14",
  right: "M10 4h7v7h-7zM3 5h4m-4 5h4m-4 5h14",
  up: "m6 12 4-4 4 4",
  down: "m6 8 4 4 4-4",
  previous: "m12 5-5 5 5 5",
  next: "m8 5 5 5-5 5",
  check: "m4 10 4 4 8-8",
  file: "M5 3h6l4 4v10H5zm6 0v4h4",
};

export type IconName = keyof typeof PATHS;

/** Takes a built-in icon's name, or path data. */
export function icon(name: IconName | (string & {})): SVGElement {
  const path = PATHS[name as IconName];
  const svg = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  svg.setAttribute("viewBox", "0 0 20 20");
  svg.setAttribute("aria-hidden", "true");
  svg.setAttribute("class", `mb-icon-${path ? name : "own"}`);
  svg.appendChild(document.createElementNS(svg.namespaceURI, "path")).setAttribute("d", path ?? name);
  return svg;
}
