import { defineMacro, hugoDialect as dialect, html } from "macrobridge/server";

const notice = defineMacro({
  name: "notice",
  description: "A box around some paragraphs.",
  dialect,
  args: { title: { type: "text" } },
  body: "rich",
  display: "block",
  pure: true,
  render: ({ args, body }) =>
    html`<div class="tip" role="note">${args.title && html`<strong class="tip-title">${args.title}</strong>`}${body}</div>`,
});

const photo = (root: string) =>
  defineMacro({
    name: "photo",
    description: "One of the site's pictures, with a caption.",
    dialect,
    args: {
      name: { type: "choice", options: ["pier", "lighthouse", "ferry", "quay", "regatta", "huts"], default: "pier" },
      caption: { type: "richText" },
    },
    pure: true,
    render: ({ args }) =>
      html`<figure><img src="${root}img/${args.name}.svg" alt="" width="1200" height="700">${args.caption && html`<figcaption>${args.caption}</figcaption>`}</figure>`,
  });

const depth = defineMacro({
  name: "depth",
  description: "A depth in metres and in feet.",
  dialect,
  args: { metres: { type: "number", required: true } },
  positional: ["metres"],
  pure: true,
  render: ({ args }) => `${args.metres} m (${Math.round(args.metres / 0.3048)} ft)`,
});

/** The macros of the format `hugo`. Its other shortcodes are shown as chips. */
export const shortcodes = (root: string) => [notice, photo(root), depth];
