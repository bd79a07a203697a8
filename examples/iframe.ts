import { upgradeTextarea } from "macrobridge/editor";

export const openInIframe = (textarea: HTMLTextAreaElement) =>
  upgradeTextarea(textarea, {
    endpoint: "/macrobridge",
    iframe: { stylesheets: ["/site.css"], bodyClass: "single-post" },
    contentClass: "entry-content",
  });
