import type { Renderer } from "macrobridge/server";
import { textareaFor } from "./exact-text.ts";

export const bodyField = async (renderer: Renderer, source: string, context: unknown) => `
  ${textareaFor(source)}
  <script type="application/json" id="opened">${await renderer.open(source, { format: "classic", context })}</script>
  <script type="module">
    import { upgradeTextarea } from "/assets/macrobridge.js";

    const opened = document.getElementById("opened").textContent;
    upgradeTextarea("[name=body]", { endpoint: "/macrobridge", format: "classic", opened });
  </script>`;
