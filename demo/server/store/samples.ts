import { readFileSync } from "node:fs";
import type { FormatSettings } from "macrobridge/server";
import { ROLES } from "../roles.ts";
import { Articles } from "./articles.ts";
import { Assets } from "./assets.ts";
import type { Database } from "./database.ts";
import { Formats } from "./formats.ts";

export const readSample = (file: string): string =>
  readFileSync(new URL(`../../samples/${file}`, import.meta.url), "utf8");

const ARTICLES = [
  { title: "The pier opens again", format: "classic", file: "pier.html" },
  { title: "Four boats a day to the island", format: "full_html", file: "ferry.html" },
  { title: "The coast path, step by step", format: "guide", file: "coast-walk.html" },
  { title: "How to watch the regatta", format: "markdown", file: "regatta.md" },
  { title: "A night at the lighthouse", format: "essay", file: "lighthouse.html" },
  { title: "Mackerel are back on the quay", format: "basic_html", file: "market.html" },
  { title: "Moorings for visitors", format: "hugo", file: "moorings.md" },
];

const image = (name: string, title: string, alt: string) =>
  ({
    type: "image",
    mimeType: "image/svg+xml",
    url: `/img/${name}.svg`,
    title,
    alt,
    width: 1200,
    height: 700,
  }) as const;

const IMAGES = [
  image("pier", "The pier", "The pier at dawn"),
  image("lighthouse", "The lighthouse", "A red and white lighthouse at dusk"),
  image("ferry", "The island ferry", "A blue and white ferry under way"),
  image("quay", "Town Quay", "Painted houses and two fishing boats at the quay"),
  image("regatta", "The regatta", "Dinghies racing under bright sails"),
  image("huts", "Beach huts", "Five striped beach huts on the sand"),
];

const ASSETS = [
  ...IMAGES,
  { type: "document", mimeType: "application/pdf", url: "/media/ferry-timetable.pdf", title: "Ferry timetable" },
  { type: "audio", mimeType: "audio/wav", url: "/media/harbour-bell.wav", title: "The harbour bell" },
  {
    type: "video",
    mimeType: "video/webm",
    url: "/media/crossing.webm",
    thumbnailUrl: "/img/ferry.svg",
    title: "The crossing",
    width: 600,
    height: 350,
  },
] as const;

const FIRST_ASSET = 42;

const WIKI_RULES = [
  { pattern: "^== *(.+?) *==$", flags: "m", replacement: "<h2>$1</h2>" },
  { pattern: "'''(.+?)'''", replacement: "<strong>$1</strong>" },
];

/** The built-in formats stay as they are. These show further filters. */
const FORMATS: Record<string, FormatSettings> = {
  guide: {
    label: "Guide",
    extends: "full_html",
    filters: ["heading_anchors", "lazy_images", { name: "list_classes", settings: { prefix: "step" } }],
  },
  essay: { label: "Essay", extends: "classic", filters: ["typography", "autolink"] },
  wiki: {
    label: "Wiki",
    extends: "classic",
    filters: [{ name: "rules", settings: { sets: [{ name: "Wiki markup", rules: WIKI_RULES }] } }],
  },
};

const DAY_MS = 86_400_000;

/** `extraAssets` repeats the sample images, to try the picker with a large library. */
export function addSamples(database: Database, extraAssets: number): void {
  new Formats(database).write({ formats: FORMATS, reserved: ["wiki"] });

  const extras = Array.from({ length: extraAssets }, (_, index) => {
    const original = IMAGES[index % IMAGES.length] as (typeof IMAGES)[number];
    return { ...original, title: `${original.title}, copy ${index + 1}` };
  });
  const assets = new Assets(database);
  for (const [index, asset] of [...ASSETS, ...extras].entries()) {
    const id = String(FIRST_ASSET + index);
    assets.add({ alt: "", ...asset, id, uuid: `00000000-0000-4000-8000-${id.padStart(12, "0")}` });
  }

  const articles = new Articles(database);
  for (const [index, { file, ...about }] of ARTICLES.entries()) {
    const date = new Date(Date.now() - index * 2 * DAY_MS);
    articles.create({ ...about, source: readSample(file) }, ROLES.author.userName, date);
  }
}
