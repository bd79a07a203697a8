import type { Choice } from "../../../shared/src/protocol.ts";
import { macroId } from "../api/macro.ts";
import { withDeadline } from "../base/deadline.ts";
import { HttpError, optionalString, requireString } from "./request.ts";
import type { RouteCall } from "./routes.ts";

const MOST_CHOICES = 100;

/** Searches the choices of a `lookup` argument, or finds the one that a form shows. */
export async function findChoices({ body, format, context }: RouteCall): Promise<{ choices: Choice[] }> {
  const [id, name] = [requireString(body, "macro"), requireString(body, "field")];
  const field = format.macros.find((macro) => macroId(macro) === id)?.args[name];
  if (field?.type !== "lookup") throw new HttpError(404, "not-offered", "This format offers no such lookup.");
  const value = optionalString(body, "value");
  const query = optionalString(body, "query")?.trim() ?? "";
  const ask = async (): Promise<readonly Choice[]> => {
    if (value === undefined) return field.search(query, context);
    const found = await field.find?.(value, context);
    return found ? [found] : [];
  };
  const found = await withDeadline(ask(), format.limits.macroMs);
  if (!Array.isArray(found)) throw new TypeError(`search of "${name}" must return a list of { value, label }.`);
  // Only these members reach the browser, whatever else the host's records hold.
  const choices = found.slice(0, MOST_CHOICES).map(({ value, label, description }: Choice) => ({
    value: String(value),
    label: String(label ?? value),
    description: description ? String(description) : undefined,
  }));
  return { choices };
}
