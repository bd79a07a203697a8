const warned = new Set<string>();

/** A misspelt key would switch a setting off in silence. It is no error, since hosts may keep their own data there. */
export function warnOfUnknownKeys(declaration: object, known: readonly string[], path: string): void {
  for (const key of Object.keys(declaration)) {
    if (known.includes(key) || warned.has(`${path}.${key}`)) continue;
    warned.add(`${path}.${key}`);
    console.warn(`macrobridge: ${path}.${key} is not a setting, and is ignored; there are "${known.join('", "')}"`);
  }
}
