import { site } from "../../site.js";

export const POST = site.renderer.handler({ authorize: () => ({ formats: ["full_html"] }) });
