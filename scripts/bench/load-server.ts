import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { collectGarbage } from "./measure.ts";
import { createSite, loadServer } from "./setup.ts";

/* The server of the load test, in a process of its own. It tells its port, and then its memory whenever asked. */

const { memoryCache, toNodeHandler } = await loadServer();
// Small enough to fill in the first seconds, after which memory has to stay level.
const site = await createSite({ cache: memoryCache({ maxBytes: 4_000_000 }) });
const handler = site.handler({ authorize: () => ({ formats: "all", context: { name: "Visitor" } }) });
const server = createServer(toNodeHandler(handler));
server.listen(0, "127.0.0.1", () => process.send?.((server.address() as AddressInfo).port));

process.on("message", () => {
  collectGarbage();
  process.send?.(process.memoryUsage());
});
process.on("disconnect", () => process.exit());
