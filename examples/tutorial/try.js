import { renderer } from "./renderer.js";

const source = `Welcome to [site:name].

[notice tone="loud"]No ferry <b onclick="steal()">today</b>.[/notice]`;

const { html, diagnostics } = await renderer.render(source, { format: "classic" });
console.log(html);
for (const { line, message } of diagnostics) console.log(`Line ${line}: ${message}`);
