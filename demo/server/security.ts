import type { MiddlewareHandler } from "hono";
import { secureHeaders } from "hono/secure-headers";
import { Refusal } from "./refusal.ts";

const SELF = "'self'";
const NONE = "'none'";

export const securityHeaders = secureHeaders({
  contentSecurityPolicy: {
    defaultSrc: [NONE],
    scriptSrc: [SELF],
    styleSrc: [SELF],
    // Stored text has style attributes, such as a caption's width. The format's policy has checked them.
    styleSrcAttr: ["'unsafe-inline'"],
    imgSrc: [SELF, "https:", "data:", "blob:"],
    mediaSrc: [SELF, "https:"],
    connectSrc: [SELF],
    formAction: [SELF],
    baseUri: [NONE],
    frameAncestors: [NONE],
  },
  // With no referrer at all, browsers send "Origin: null" from our own forms.
  referrerPolicy: "same-origin",
  // Feed readers show our images on their own pages.
  crossOriginResourcePolicy: false,
  strictTransportSecurity: false,
});

/** Browsers say where a write comes from. A client that says nothing, such as curl, carries no one else's cookie. */
export const refuseCrossSiteWrites: MiddlewareHandler = (c, next) => {
  if (c.req.method === "GET" || c.req.method === "HEAD") return next();
  const site = c.req.header("sec-fetch-site");
  const origin = c.req.header("origin");
  const foreign = site ? site !== "same-origin" : origin !== undefined && origin !== new URL(c.req.url).origin;
  if (foreign) throw new Refusal(403, "Requests from other sites are refused.");
  return next();
};
