import { assets, defineMacro, html, tagPair, tokens } from "../src/index.ts";

export const PIER = {
  id: "42",
  uuid: "00000000-0000-4000-8000-000000000042",
  type: "image",
  url: "/img/pier.svg",
  alt: "Pier",
  width: 600,
  height: 300,
};

export const testMacros = () => [
  tokens({ site: { name: "Harbour Post", url: "https://harbour.example" }, user: { name: "Guest", motto: "" } }),
  assets({ load: () => [PIER], modes: { thumbnail: { width: 100 }, medium: { width: 200 }, full: {} } }),
  tagPair({
    name: "tip",
    args: { title: { type: "text" } },
    before: '<aside class="tip">{{#title}}<b class="tip-title">{{title}}</b>{{/title}}',
    after: "</aside>",
    inline: { before: '<span class="tip">{{#title}}<b class="tip-title">{{title}}</b> {{/title}}', after: "</span>" },
  }),
  defineMacro({ name: "rule", display: "block", render: () => html`<div class="rule">* * *</div>` }),
];
