// Outside Node and Bun, the "imports" of package.json put this in the place of libraries that a bundle must not hold.
export const Redis = undefined;
export const RE2JS = undefined;
