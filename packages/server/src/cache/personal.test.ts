import { AsyncLocalStorage } from "node:async_hooks";
import { inspect } from "node:util";
import fc from "fast-check";
import {
  assets,
  createRenderer,
  defineFilter,
  defineMacro,
  html,
  MacroError,
  memoryCache,
  tokens,
} from "macrobridge/server";
import { describe, expect, test } from "vitest";
import { STORE } from "./store.ts";

/** A memory cache that shows what is written to it. */
function openCache() {
  const cache = memoryCache();
  const store = cache[STORE];
  const written = [];
  const write = store.write.bind(store);
  store.write = (key, entry, ...rest) => {
    written.push(JSON.stringify(entry));
    return write(key, entry, ...rest);
  };
  return { cache, written };
}

class Session {
  #name;
  constructor(name) {
    this.#name = name;
  }
  static nameOf = (session) => session.#name;
  name() {
    return this.#name;
  }
}

const SECRET = Symbol("user");
const loadNames = async (keys, context) => keys.map(() => context.user);

describe("a macro that reads the user without saying so", () => {
  const plain = (user) => ({ user });
  test.each([
    ["a property", plain, ({ context }) => context.user, ["user"]],
    ["a nested object", (name) => ({ a: { b: [{ name }] } }), ({ context }) => context.a.b[0].name, ["a"]],
    ["a frozen object", (user) => Object.freeze({ user }), ({ context }) => ({ ...context }).user, ["*", "user"]],
    ["a Map inside", (name) => ({ map: new Map([["n", name]]) }), ({ context }) => context.map.get("n"), ["map"]],
    ["a Map", (name) => new Map([["n", name]]), ({ context }) => context.get("n"), ["*"]],
    ["an instance's method", (name) => new Session(name), ({ context }) => context.name(), ["*"]],
    ["a private field", (name) => new Session(name), ({ context }) => Session.nameOf(context), ["*"]],
    ["a function inside", (name) => ({ who: () => name }), ({ context }) => context.who(), ["who"]],
    ["a function", (name) => () => name, ({ context }) => context(), ["*"]],
    ["a primitive", (name) => name, ({ context }) => context, ["*"]],
    ["a symbol", (name) => ({ [SECRET]: name }), ({ context }) => context[SECRET], ["*"]],
    ["the keys", (name) => ({ [name]: 1 }), ({ context }) => Reflect.ownKeys(context)[0], ["*"]],
    ["in", (name) => ({ [name]: 1 }), ({ context }) => ("Ann" in context ? "Ann" : "Bob"), ["Ann"]],
    ["hasOwn", (name) => ({ [name]: 1 }), ({ context }) => (Object.hasOwn(context, "Ann") ? "Ann" : "Bob"), ["Ann"]],
    ["JSON", plain, ({ context }) => JSON.stringify(context).slice(9, 12), ["*", "toJSON", "user"]],
    ["util.inspect", plain, ({ context }) => /'(\w+)'/.exec(inspect(context))[1], ["*", "user"]],
    ["a late read", plain, (call) => new Promise((done) => setTimeout(() => done(call.context.user))), ["user"]],
    ["a loader that macros share", plain, ({ load }) => load(loadNames, 1), ["user"]],
    ["an included text", plain, ({ renderText }) => renderText("[user:name]", { inline: true }), ["user"]],
  ])("through %s is never stored", async (_, contextOf, render, contextKeys) => {
    const { cache, written } = openCache();
    let sharedRuns = 0;
    const renderer = createRenderer({
      cache,
      macros: [
        defineMacro({ name: "who", pure: true, render }),
        defineMacro({ name: "shared", pure: true, render: () => `run ${++sharedRuns}` }),
        tokens({ user: { name: (context) => context.user } }),
      ],
    });
    for (const name of ["Ann", "Bob", "Ann"]) {
      const result = await renderer.render("<p>[who], [shared], [who]</p>", { context: contextOf(name) });
      expect(result).toMatchObject({ html: `<p>${name}, run 1, ${name}</p>`, cache: { contextKeys } });
    }
    expect(written).toHaveLength(1);
    expect(written[0]).not.toMatch(/Ann|Bob/);
  });

  test("is not taken for shared after a render without a user", async () => {
    const macros = [
      defineMacro({ name: "who", pure: true, render: ({ context }) => context?.user ?? "nobody" }),
      defineMacro({ name: "known", pure: true, render: ({ context }) => (context ? "yes" : "no") }),
    ];
    const renderer = createRenderer({ macros });
    const pages = [];
    for (const context of [undefined, {}, { user: "Ann" }, null, "", undefined]) {
      pages.push((await renderer.render("[who] [known]", { context })).html);
    }
    expect(pages).toEqual(["nobody no", "nobody yes", "Ann yes", "nobody no", "nobody no", "nobody no"]);
  });

  test("does not hide behind a value that it remembers by context", async () => {
    const names = new WeakMap();
    const render = ({ context }) => names.get(context) ?? names.set(context, context.user).get(context);
    const renderer = createRenderer({ macros: [defineMacro({ name: "who", pure: true, render })] });
    for (const user of ["Ann", "Bob"])
      expect((await renderer.render("[who] [who]", { context: { user } })).html).toBe(`${user} ${user}`);
  });
});

test("users from outside the context stay apart in token functions, changed token data and declared macros", async () => {
  const current = new AsyncLocalStorage();
  const site = { name: "" };
  const getter = Object.defineProperty({}, "name", { get: () => current.getStore() });
  const declared = defineMacro({
    name: "who",
    render({ dependsOn }) {
      dependsOn({ contextKeys: ["user"], maxAge: 60 });
      return current.getStore();
    },
  });
  const renderer = createRenderer({
    macros: [declared, tokens({ site, getter, user: { name: () => current.getStore() } })],
  });
  for (const source of ["[who]", "[user:name]", "[getter:name]"]) {
    const pages = ["Ann", "Bob"].map((user) => current.run(user, async () => (await renderer.render(source)).html));
    expect(await Promise.all(pages)).toEqual(["Ann", "Bob"]);
  }
  for (const name of ["Old", "New"]) {
    site.name = name;
    expect((await renderer.render("[site:name]")).html).toBe(name);
  }
});

test.each([
  ["is cached unless it reads the context", () => "/a.png", 1],
  ["runs for each user if it reads the context", (context) => `/${context.user}.png`, 2],
])("an asset loader %s", async (_, urlFor, expectedLoads) => {
  let loads = 0;
  const load = (_refs, context) => {
    loads++;
    return [{ id: "42", type: "image", url: urlFor(context) }];
  };
  const renderer = createRenderer({ macros: [assets({ load, maxAge: 60 })] });
  for (const user of ["Ann", "Bob"]) {
    const result = await renderer.render("[[asset:image:42]] [[asset:image:42]]", { context: { user } });
    expect(result.html.split(`src="${urlFor({ user })}"`)).toHaveLength(3);
    expect(result.cache.tags).toContain("asset:42");
  }
  expect(loads).toBe(expectedLoads);
});

test("a personal macro is filled in without running the page's filters again", async () => {
  let runs = 0;
  const renderer = createRenderer({
    macros: [tokens({ user: { name: ({ user }) => user, link: ({ user }) => html`<a href="/${user}">${user}</a>` } })],
    filters: [defineFilter({ name: "count", pure: true, stage: "dom", select: "h2", local: true, run: () => runs++ })],
    formats: { page: { extends: "full_html", filters: ["count"] } },
  });
  for (const user of ["Ann", "", "Bob"]) {
    const result = await renderer.render("<h2>Hi</h2><p>[user:name] [user:link]</p>", {
      format: "page",
      context: { user },
    });
    expect(result.html).toBe(`<h2>Hi</h2><p>${user} <a href="/${user}">${user}</a></p>`);
  }
  expect(runs).toBe(1);
});

describe("a cached render equals an uncached one", () => {
  const outputs = {
    text: (user) => user,
    blank: () => "",
    lines: (user) => `\n${user}\n\n<&>\u00a0`,
    url: (user) => `javascript:${user}`,
    unknown: () => undefined,
    inline: (user) => html`<b title="${user}">${user}</b><br>`,
    link: (user) => html`<a href="/${user}">${user}</a>`,
    image: (user) => html`<img src="/${user}" data-align="left">`,
    block: (user) => html`<div>${user}</div>`,
    heading: (user) => html`<h2 id="x">${user}</h2>`,
    item: (user) => html`<li>${user}</li>`,
    failure(user) {
      throw new MacroError(`Not for ${user}`);
    },
  };
  const personal = ({ context: { user, kind }, dependsOn, warn }) => {
    dependsOn({ tags: [`user:${user}`] });
    if (kind === "lines") warn(`Odd, ${user}`);
    return outputs[kind](user);
  };
  const shared = (name, render, more) => defineMacro({ name, body: "rich", pure: true, render, ...more });
  const options = {
    macros: [
      tokens({ user: { name: ({ user, kind }) => outputs[kind](user) }, site: { name: "Harbour" } }),
      defineMacro({ name: "me", render: personal }),
      defineMacro({ name: "panel", display: "block", render: personal }),
      shared("members", ({ body, context }) => (context.kind === "text" ? body : context.user)),
      shared("box", ({ body, args }) => html`<div>${args.title}${body}</div>`, {
        args: { title: { type: "richText" } },
      }),
      shared("twice", ({ body }) => html`<span title="${body}">${body}</span>`),
      shared("link", ({ body }) => html`<a href="${body}">${body}</a>`),
      shared("plain", ({ body }) => body ?? "undeclared", { pure: false }),
      shared("gate", ({ body, context }) => (context.kind === "text" ? body : undefined), { bodyPolicy: "guarded" }),
      shared("rows", ({ body }) => html`<x-rows>${body}</x-rows>`),
      defineMacro({
        name: "include",
        pure: true,
        render: ({ renderText }) => renderText("[me] [site:name] [box]a[/box]"),
      }),
      defineMacro({
        name: "noisy",
        async render({ warn, dependsOn }) {
          warn("Noise");
          dependsOn({ tags: ["noise"] });
          return 1;
        },
      }),
    ],
    filters: [
      defineFilter({
        name: "sizes",
        pure: true,
        stage: "dom",
        select: "blockquote, b",
        run: (node) => node.setAttribute("title", node.textContent),
      }),
      defineFilter({
        name: "sign",
        pure: true,
        stage: "dom",
        select: "li",
        run: (node, { context }) => node.append(context.user),
      }),
      defineFilter({ name: "shout", pure: true, stage: "text", run: (text) => text.replaceAll("User", "USER") }),
      defineFilter({ name: "greet", pure: true, stage: "text", run: (text, { context }) => text + context.user }),
      defineFilter({ name: "mark", pure: true, stage: "sanitize", run: (url) => `${url.href}?m` }),
      defineFilter({
        name: "track",
        pure: true,
        stage: "sanitize",
        run: (url, { context }) => `${url.href}?${context.user}`,
      }),
      defineFilter({ name: "lead", pure: true, stage: "generate", run: (text, { context }) => context.user + text }),
    ],
    formats: {
      ...Object.fromEntries(
        ["sizes", "sign", "shout", "greet", "mark", "track", "lead", "heading_anchors", "mark-shout"].map((names) => [
          names,
          { extends: "classic", filters: names.split("-") },
        ]),
      ),
      strict: {
        extends: "full_html",
        output: "xhtml",
        policy: { ids: { prefix: "p-" }, elements: { "x-rows": { display: "block", children: { required: ["li"] } } } },
      },
    },
  };
  const formats = ["full_html", "classic", "markdown", "basic_html", ...Object.keys(options.formats)];
  const uncached = createRenderer({ ...options, cache: false });

  const leaf = fc.constantFrom(
    ...'[me]|[me]|[me]|[user:name]|[panel]|[site:name]|[noisy]|[include]|word| |\n|\n\n|<a href="/x">x</a>|<a href="#x" id="x">x</a>|<a href="[user:name]">x</a>|[x]([user:name])|<http://a/[user:name]>|<!-- [me] -->|<img src="/a" data-caption="[user:name]">|[box title="[user:name]"]|<script>x</script>|<hr>|[/box]|[plain /]|[gate]'.split(
      "|",
    ),
  );
  const around = fc.constantFrom(
    ...'<p>*</p>|<p>a <em>*</em></p>|<a href="/a">*</a>|<h2>*</h2>|<ul><li>*</li></ul>|<ul>*</ul>|<blockquote>*</blockquote>|<pre>*</pre>|<table><tr><td>*</table>|<marquee>*</marquee>|[box]*[/box]|[twice]*[/twice]|[link]*[/link]|[rows]*[/rows]|[members]*[/members]|[plain]*[/plain]|[gate]*[/gate]|[caption]*[/caption]'.split(
      "|",
    ),
  );
  const { content } = fc.letrec((tie) => ({
    content: fc.array(tie("piece"), { minLength: 1, maxLength: 3 }).map((pieces) => pieces.join("")),
    piece: fc.oneof(
      { maxDepth: 3 },
      leaf,
      fc.tuple(around, tie("content")).map(([tags, inner]) => tags.replace("*", inner)),
    ),
  }));
  const kinds = fc.array(fc.constantFrom(...Object.keys(outputs)), { minLength: 4, maxLength: 4 });

  test("for any text, format and order of users, with one entry that names none of them", async () => {
    const { cache, written } = openCache();
    const cached = createRenderer({ ...options, cache });
    const property = fc.asyncProperty(
      content,
      fc.constantFrom(...formats),
      kinds,
      async (source, format, userKinds) => {
        await cache.close();
        written.length = 0;
        for (const [index, kind] of userKinds.entries()) {
          const call = { format, context: { user: `User${index}`, kind } };
          expect(await cached.render(source, call)).toEqual(await uncached.render(source, call));
        }
        expect(written).toHaveLength(1);
        expect(written[0]).not.toMatch(/user\d/i);
      },
    );
    await fc.assert(property, { seed: 9, numRuns: Number(process.env.FUZZ_RUNS ?? 600) });
  }, 600_000);
});
