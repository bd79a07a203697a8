import type { ContentfulStatusCode } from "hono/utils/http-status";

/** A request that the demo turns down. Its message is shown to the person who made it. */
export class Refusal extends Error {
  constructor(
    readonly status: ContentfulStatusCode,
    message: string,
  ) {
    super(message);
  }
}

/** Passes on what was looked up, or answers 404. */
export function found<Thing>(thing: Thing | undefined, noun: string): Thing {
  if (thing === undefined) throw new Refusal(404, `There is no such ${noun}.`);
  return thing;
}

const LINE_LENGTH = 200;

/** Checks a title or a label. */
export function singleLine(value: unknown, name: string, { required = true } = {}): string {
  const line = typeof value === "string" ? value.trim() : "";
  if (required && !line) throw new Refusal(400, `The ${name} is missing.`);
  if (line.length > LINE_LENGTH) throw new Refusal(400, `The ${name} is longer than ${LINE_LENGTH} characters.`);
  if (/\p{Cc}/u.test(line)) throw new Refusal(400, `The ${name} must be one line of text.`);
  return line;
}
