import { createServer } from "node:http";
import { json } from "node:stream/consumers";

const escaped = (text) => String(text).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
const MACROS = {
  price: {
    declaration: { body: "none", args: { cents: { type: "number", required: true } } },
    render: ({ args }) => `<b>€${(args.cents / 100).toFixed(2)}</b>`,
  },
  note: { render: ({ args, body = "" }) => `<aside title="${escaped(args.title ?? "")}">${body}</aside>` },
  shout: { render: ({ body = "" }) => escaped(body.toUpperCase()) },
};

function render(macro) {
  try {
    return { html: MACROS[macro.name].render(macro) };
  } catch {
    return { error: `${macro.name} could not be rendered.` };
  }
}

export const host = createServer(async (request, response) => {
  const { version, action, macros } = (await json(request).catch(() => null)) ?? {};
  if (version !== 1 || !(action === "list" || Array.isArray(macros))) return response.writeHead(400).end();
  const answer =
    action === "list"
      ? { macros: Object.entries(MACROS).map(([name, { declaration }]) => ({ name, ...declaration })) }
      : { results: macros.map(render) };
  response.writeHead(200, { "content-type": "application/json" }).end(JSON.stringify({ version: 1, ...answer }));
});
