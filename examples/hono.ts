import { Hono } from "hono";
import { handler } from "./renderer.ts";

export const app = new Hono();
app.all("/macrobridge/*", (c) => handler(c.req.raw));
