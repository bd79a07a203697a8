import type { Usage } from "./usage.ts";

const EVERYTHING = "*";

/**
 * All that code can learn of a context without being noticed, so it is part of the cache key. Only a plain object is
 * `watched`: a proxy would break the private fields of a class, and cannot stand for a primitive.
 */
export function kindOfContext(context: unknown): "undefined" | "null" | "watched" | "opaque" {
  if (context === undefined) return "undefined";
  if (context === null) return "null";
  const prototype = typeof context === "object" ? Object.getPrototypeOf(context) : undefined;
  return prototype === Object.prototype || prototype === null ? "watched" : "opaque";
}

/** The proxy's target. `util.inspect` looks at the target without any trap, so it cannot be the context itself. */
class Watch {
  constructor(
    readonly context: object,
    private readonly usage: Usage,
  ) {}

  /** Notes the use of a property, or of all of them. */
  use(key?: string | symbol): object {
    this.usage.read(typeof key === "string" ? key : EVERYTHING);
    return this.context;
  }

  [Symbol.for("nodejs.util.inspect.custom")](this: object): object {
    return { ...this };
  }
}

const TRAPS: ProxyHandler<Watch> = {
  get: (watch, key) => Reflect.get(watch.use(key), key),
  has: (watch, key) => Reflect.has(watch.use(key), key),
  set: (watch, key, value) => Reflect.set(watch.use(key), key, value),
  deleteProperty: (watch, key) => Reflect.deleteProperty(watch.use(key), key),
  defineProperty: (watch, key, property) => Reflect.defineProperty(watch.use(key), key, property),
  ownKeys: (watch) => Reflect.ownKeys(watch.use()),
  getPrototypeOf: (watch) => Reflect.getPrototypeOf(watch.context),
  getOwnPropertyDescriptor(watch, key) {
    const property = Reflect.getOwnPropertyDescriptor(watch.use(key), key);
    // A proxy may not report a fixed property that its target lacks.
    return property && { ...property, configurable: true };
  },
};

/**
 * The context as one macro, loader or filter gets it. Whatever lies deeper is reached through a top-level property,
 * so only those are watched, and their values are the real ones.
 */
export function watchContext(context: unknown, usage: Usage): unknown {
  const kind = kindOfContext(context);
  if (kind === "watched") return new Proxy(new Watch(context as object, usage), TRAPS);
  if (kind === "opaque") usage.read(EVERYTHING);
  return context;
}

/** The property that leads from a macro's or filter's argument to whatever made it. */
export const SOURCE = Symbol("source");

interface ContextSource {
  watchedContext(): unknown;
}

const CONTEXT: PropertyDescriptor & ThisType<{ [SOURCE]: ContextSource }> = {
  enumerable: true,
  configurable: true,
  get() {
    return this[SOURCE].watchedContext();
  },
};

/**
 * Adds `context` as a getter, since merely taking a context that cannot be watched counts as reading it. All objects
 * share one getter, since V8 keeps a getter written in a literal, and so its whole render, until a full collection.
 */
export const withContext = <Target extends { [SOURCE]: ContextSource }>(
  target: Target,
): Target & { context: unknown } => Object.defineProperty(target, "context", CONTEXT) as Target & { context: unknown };
