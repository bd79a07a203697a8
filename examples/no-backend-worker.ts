import { createEditor } from "macrobridge/editor";

const renderer = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
export const editor = await createEditor(document.body, { renderer, source: "<p>Welcome to [site:name]</p>" });
