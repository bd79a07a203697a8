import { createEditor } from "macrobridge/editor";
import { createRenderer, tokens } from "macrobridge/server";

const renderer = createRenderer({ macros: [tokens({ site: { name: "Harbour Post" } })] });
export const editor = await createEditor(document.body, { renderer, source: "<p>Welcome to [site:name]</p>" });
