import { createRenderer, tokens } from "macrobridge/server";

globalThis.site ??= {
  renderer: createRenderer({ macros: [tokens({ site: { name: "Harbour Post", slogan: "From the quay" } })] }),
  source: "<p>Hello  from [site:name]</p>",
};

export const { site } = globalThis;
