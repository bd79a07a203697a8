import { createEditor } from "macrobridge/editor";
import { createRenderer, defineMacro, trustedHtml } from "macrobridge/server";

const renderer = createRenderer({ macros: [defineMacro({ name: "hi", render: () => trustedHtml("<b>Hi</b>") })] });
export const open = () => createEditor(document.body, { renderer });
// @ts-expect-error
export const wrong = () => renderer.render(1);
renderer.render("*[hi]*", { format: "markdown" }).then(({ html }) => console.log(html));
