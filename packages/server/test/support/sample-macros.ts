import { defineMacro, html, tagPair, tokens } from "macrobridge/server";

/** `[raw]markup[/raw]` puts its body into a template unescaped, as the most careless macro would. */
const raw = defineMacro({
  name: "raw",
  body: "text",
  render: ({ bodySource }) => html(Object.assign([bodySource ?? ""], { raw: [] })),
});

export const sampleMacros = () => [
  tokens({ site: { name: "Harbour Post", url: "https://harbour.example" } }),
  tagPair({
    name: "tip",
    args: { title: { type: "text" } },
    before: '<div class="tip" title="{{title}}">',
    after: "</div>",
  }),
  defineMacro({
    name: "link",
    args: { to: { type: "text" } },
    body: "rich",
    render: ({ args, body }) => html`<a href="${args.to}">${body ?? "more"}</a>`,
  }),
  raw,
];
