const layout = (content) => `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>Harbour Post</title>
<style>
  body { max-width: 44rem; margin: 2rem auto; font: 1.1rem/1.5 system-ui; }
  .notice { padding: 0.75rem 1rem; background: #e3f0fb; }
  .notice.warning { background: #fdf0c8; }
</style>
${content}`;

const escapeText = (text) => text.replace(/[&<\r]/g, (character) => `&#${character.charCodeAt(0)};`);

export const articlePage = (html) => layout(`<article>${html}</article><p><a href="/edit">Edit</a></p>`);

export const editPage = (source) =>
  layout(`<form method="post">
  <label for="body">Article</label>
  <textarea id="body" name="body">\n${escapeText(source)}</textarea>
  <p><button type="submit">Save</button></p>
</form>
<script type="module">
  import { upgradeTextarea } from "/assets/macrobridge.js";

  upgradeTextarea("#body", { endpoint: "/macrobridge", format: "classic" });
</script>`);
