import { readFile, writeFile } from "node:fs/promises";
import express from "express";
import { toNodeHandler } from "macrobridge/server";
import { articlePage, editPage } from "./pages.js";
import { renderer } from "./renderer.js";

const app = express();
const format = "classic";
const load = () => readFile("article.txt", "utf8");

// The published page.
app.get("/", async (_request, response) => {
  const { html } = await renderer.render(await load(), { format });
  response.send(articlePage(html));
});

// The editor: its page, its code, and the handler that it asks for previews.
app.get("/edit", async (_request, response) => response.send(editPage(await load())));
app.use("/assets", express.static("node_modules/macrobridge/dist/browser"));
app.use("/macrobridge", toNodeHandler(renderer.handler({ authorize: () => ({ formats: [format] }) })));

// Saving.
app.post("/edit", express.urlencoded({ limit: "5mb" }), async (request, response) => {
  const { body, body_json } = request.body;
  await writeFile("article.txt", body_json ? JSON.parse(body_json) : body);
  response.redirect(303, "/");
});

const server = app.listen(process.env.PORT ?? 3000, "127.0.0.1", (error) => {
  if (error) throw error;
  console.log(`Open http://127.0.0.1:${server.address().port}`);
});
