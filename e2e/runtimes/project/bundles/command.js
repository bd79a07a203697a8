import { readFileSync } from "node:fs";
import { renderAll } from "./render.js";

renderAll(readFileSync(process.argv[2], "utf8")).then((json) => process.stdout.write(json));
