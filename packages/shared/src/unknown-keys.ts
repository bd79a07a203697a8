const warned = new Set<string>();

/**
 * A misspelt key would switch a setting off in silence. It is no error, since hosts may keep their own data there.
 * Returns whether there was one.
 */
export function warnOfUnknownKeys(
  declaration: object,
  known: readonly string[],
  path: string,
  outcome = "is ignored",
): boolean {
  const unknown = Object.keys(declaration).filter((key) => !known.includes(key));
  for (const key of unknown) {
    if (warned.has(`${path}.${key}`)) continue;
    warned.add(`${path}.${key}`);
    console.warn(`macrobridge: ${path}.${key} is not a setting, and ${outcome}; there are "${known.join('", "')}"`);
  }
  return unknown.length > 0;
}
