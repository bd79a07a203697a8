import express from "express";
import { toNodeHandler } from "macrobridge/server";
import { handler } from "./renderer.ts";

export const app = express();
// Before any body parser, whose size limit would otherwise apply.
app.use("/macrobridge", toNodeHandler(handler));
app.use(express.json());
