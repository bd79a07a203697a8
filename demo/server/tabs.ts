import { defineMacro, html } from "macrobridge/server";

export const tabs = defineMacro({
  name: "tabs",
  description: "Panes of which the reader sees one at a time.",
  body: "rich",
  children: "tab",
  styles: ["/macros/tabs.css"],
  scripts: ["/macros/tabs.js"],
  pure: true,
  render: ({ body }) =>
    html`<div class="tabs"><div class="tabs-strip"></div><div class="tabs-panes">${body}</div></div>`,
});

export const tab = defineMacro({
  name: "tab",
  body: "rich",
  args: { title: { type: "text" } },
  pure: true,
  render: ({ args, body }) =>
    html`<div class="tab"><strong class="tab-title">${args.title}</strong><div class="tab-body">${body}</div></div>`,
});
