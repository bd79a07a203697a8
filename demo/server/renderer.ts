import { assets, createRenderer, tagPair, tokens } from "macrobridge/server";

export interface Visitor {
  name: string;
  siteUrl: string;
}

const PIER = {
  id: "42",
  type: "image",
  url: "/img/pier.svg",
  title: "The pier",
  alt: "The pier at dawn",
  width: 1200,
  height: 700,
};

export const renderer = createRenderer<Visitor>({
  macros: [
    tokens<Visitor>({
      site: { name: "Harbour Post", slogan: "News from the water's edge", url: (visitor) => visitor?.siteUrl },
      user: { name: (visitor) => visitor?.name },
    }),
    assets({
      load: () => [PIER],
      modes: { thumbnail: { width: 180 }, medium: { width: 420 }, full: {} },
    }),
    tagPair({
      name: "tip",
      description: "A piece of advice that stands out.",
      args: { title: { type: "text" } },
      before: '<aside class="tip">{{#title}}<strong class="tip-title">{{title}}</strong>{{/title}}',
      after: "</aside>",
      inline: {
        before: '<span class="tip">{{#title}}<strong class="tip-title">{{title}}</strong> {{/title}}',
        after: "</span>",
      },
    }),
  ],
});
