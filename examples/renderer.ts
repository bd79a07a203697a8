import { createRenderer, tokens } from "macrobridge/server";

export const renderer = createRenderer({
  macros: [tokens({ site: { name: "Harbour Post", url: "https://harbour.example" } })],
});

/** Stands for the site's own session check. */
export const findUser = (request: Request) =>
  request.headers.get("cookie")?.includes("session=example") ? { name: "Author" } : undefined;

export const handler = renderer.handler({
  authorize(request) {
    const user = findUser(request);
    return user && { formats: ["full_html"], context: { user } };
  },
});
