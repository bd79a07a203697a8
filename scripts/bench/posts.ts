import { readFileSync } from "node:fs";

/** Reads a JSON list of texts, or of objects with a `source`. */
export function readPosts(file: string): string[] {
  const list: unknown = JSON.parse(readFileSync(file, "utf8"));
  const posts: unknown[] = Array.isArray(list) ? list.map((post) => post?.source ?? post) : [];
  if (posts.length > 0 && posts.every((post) => typeof post === "string")) return posts;
  throw new Error(`${file} must hold a list of texts, or of objects with a "source"`);
}

const WORDS = "the tide turned before dawn and boats lay still on a mud bank near old pier café &amp; market".split(
  " ",
);

/** The same choices each time. */
function seeded() {
  let seed = 1;
  const below = (limit: number): number => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed % limit;
  };
  const word = (): string => WORDS[below(WORDS.length)] ?? "";
  return { below, word, words: (most: number): string => repeat(2 + below(most), word, " ") };
}

const repeat = (times: number, make: () => string, gap = ""): string => Array.from({ length: times }, make).join(gap);

/** Each has one bare address. A third have a second paragraph, and a third some markup. */
export function generateComments(count: number, length: number): string[] {
  const { below, word } = seeded();
  const half = (): string => repeat(length / 2, word, " ");
  return Array.from({ length: count }, (_, index) => {
    const address = [`https://example.com/posts/${index}?page=2`, `www.example.org/${index}`, `me${index}@example.net`];
    const rest = [`. ${half()}`, `\n\n${half()}`, `, <em>${half()}</em>`];
    return `${half()} ${address[below(3)]}${rest[below(3)]}.`;
  });
}

/** Documentation pages, with code and a few bare addresses. */
export function generateMarkdown(count: number): string[] {
  const { below, words } = seeded();
  const paragraph = (): string => `${words(40)} [${words(3)}](/docs/${below(999)}) ${words(20)} \`${words(2)}\`.`;
  const blocks = [
    paragraph,
    paragraph,
    () => `${words(20)} **${words(3)}**\n${words(20)}${below(4) === 0 ? " https://example.com/more" : ""}.`,
    () => `## ${words(5)}`,
    () => repeat(2 + below(5), () => `- ${words(8)}`, "\n"),
    () => `\`\`\`js\n${repeat(2 + below(8), () => `say("${words(4)}");`, "\n")}\n\`\`\``,
    () => `| a | b |\n| - | - |\n${repeat(3, () => `| ${words(2)} | ${words(4)} |`, "\n")}`,
  ];
  return Array.from({ length: count }, () =>
    repeat(10 + below(50), () => blocks[below(blocks.length)]?.() ?? "", "\n\n"),
  );
}

/** A mix of block-editor and classic markup, with captions and tokens. */
export function generatePosts(count: number): string[] {
  const { below, words } = seeded();
  const image = (more = ""): string => `<img src="/img/${below(999)}.jpg" alt="${words(4)}" width="640"${more} />`;
  const paragraph = (): string =>
    `<p>${words(40)} <a href="https://example.com/${below(999)}">${words(3)}</a> ${words(20)} <em>${words(3)}</em>.</p>`;
  const blocks = [
    paragraph,
    paragraph,
    () => `<!-- wp:paragraph -->\n${paragraph()}\n<!-- /wp:paragraph -->`,
    () => `<p>${words(30)} [site:name] ${words(30)}</p>`,
    () => `<h2 id="s${below(99_999)}">${words(5)}</h2>`,
    () => `<ul class="list">\n${repeat(2 + below(5), () => `<li>${words(8)}</li>`, "\n")}\n</ul>`,
    () => `<!-- wp:image -->\n<figure class="wp-block-image">${image()}</figure>\n<!-- /wp:image -->`,
    () => `<blockquote>${paragraph()}<cite>${words(2)}</cite></blockquote>`,
    () => `<table><tbody>${repeat(3, () => `<tr>${repeat(3, () => `<td>${words(2)}</td>`)}</tr>`)}</tbody></table>`,
  ];
  const captions = [
    () => `[caption align="alignleft" width="640"]${image()} ${words(8)}[/caption]`,
    () => image(` data-caption="${words(8)}" data-align="right"`),
  ];
  const block = (): string => {
    const kinds = below(25) === 0 ? captions : blocks;
    return kinds[below(kinds.length)]?.() ?? "";
  };
  return Array.from({ length: count }, () => repeat(5 + below(30), block, "\n\n"));
}

export const paragraphsWithTokens = (count: number): string =>
  Array.from(
    { length: count },
    (_, index) => `<p>Paragraph ${index} of the news from [site:name], with <strong>bold</strong> words in it.</p>`,
  ).join("\n");
