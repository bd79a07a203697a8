import { createRenderer, defineMacro, html, tokens } from "macrobridge/server";

const notice = defineMacro({
  name: "notice",
  description: "A box that stands out from the text.",
  args: { tone: { type: "choice", options: ["info", "warning"], default: "info" } },
  body: "rich",
  render: ({ args, body }) => html`<aside class="notice ${args.tone}">${body}</aside>`,
});

export const renderer = createRenderer({
  macros: [tokens({ site: { name: "Harbour Post" } }), notice],
});
