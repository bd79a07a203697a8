import { escapeText } from "../../../../shared/src/spelling.ts";
import { defineFilter } from "../../api/filter.ts";

export const escapeAll = defineFilter({
  name: "escape_all",
  label: "Plain text",
  description: "Shows all markup as it was typed.",
  help: "HTML tags are shown as you type them.",
  stage: "generate",
  pure: true,
  markup: true,
  readsHtml: false,
  run: (text) => escapeText(text.replace(/\r\n?/g, "\n")),
});
