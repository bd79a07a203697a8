/** Remembers what `make` gives for each text. Authors choose these texts freely, so the table has an end. */
export function boundedMemo<Value extends object>(
  { most, longest }: { most: number; longest: number },
  make: (text: string) => Value,
): (text: string) => Value {
  const table = new Map<string, Value>();
  const add = (text: string): Value => {
    // A slice of a document would keep all of that document in memory.
    const copy = structuredClone(text);
    const value = make(copy);
    if (copy.length > longest) return value;
    if (table.size >= most) table.clear();
    table.set(copy, value);
    return value;
  };
  return (text) => table.get(text) ?? add(text);
}
