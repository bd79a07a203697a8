import { anObjectWith, isRecord, parseJson, satisfying } from "../base/checks.ts";
import { ConfigError } from "../base/errors.ts";
import { checkFormats, type FormatSettings } from "./settings.ts";

const VERSION = 1;

const checkVersion = satisfying((value) => value === VERSION, `${VERSION}, the only version that this release reads`);
const checkFile = anObjectWith({ version: checkVersion, formats: checkFormats }, ["version", "formats"]);

/**
 * Reads what `stringifyFormats` wrote, and throws a `ConfigError` for a wrong setting. The names of filters and macros,
 * and filters' settings, are checked when the result is given to `createRenderer`.
 */
export function parseFormats(json: string): Record<string, FormatSettings> {
  const file = parseJson(json, "formats");
  if (!isRecord(file)) throw new ConfigError("formats", `must be saved as { "version": ${VERSION}, "formats": { … } }`);
  // A later version may have other settings, so it is the version that must be named as the fault.
  checkVersion(file.version, "version");
  checkFile(file, "");
  return file.formats as Record<string, FormatSettings>;
}

function refuseCode(value: unknown, path: string): void {
  if (typeof value === "function") throw new ConfigError(path, "is a function, which JSON cannot hold");
  if (typeof value !== "object" || value === null) return;
  for (const [key, member] of Object.entries(value)) refuseCode(member, `${path}.${key}`);
}

/** Writes formats as versioned JSON. It throws a `ConfigError` rather than write what could not be read back. */
export function stringifyFormats(formats: Readonly<Record<string, FormatSettings>>): string {
  checkFormats(formats, "formats");
  refuseCode(formats, "formats");
  return `${JSON.stringify({ version: VERSION, formats }, undefined, 2)}\n`;
}
