import { renderAll } from "./render.js";

export default { fetch: async (request) => new Response(await renderAll(await request.text())) };
