import { createRenderer, serveInWorker, tokens } from "macrobridge/server";

serveInWorker(createRenderer({ macros: [tokens({ site: { name: "Harbour Post" } })] }));
