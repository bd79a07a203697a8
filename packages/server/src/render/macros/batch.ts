import type { BatchLoader } from "../../api/macro.ts";
import { nextTurn } from "../../base/platform.ts";

interface Batch {
  keys: unknown[];
  indexes: Map<string, number>;
  values: Promise<readonly unknown[]>;
}

/** Gathers the keys that a document's macros ask for in the same turn, and gives each loader its keys at once. */
export class Batches {
  private readonly open = new Map<unknown, Batch>();

  async load<Key, Value>(
    loader: BatchLoader<Key, Value, unknown>,
    key: Key,
    context: unknown,
  ): Promise<Value | undefined> {
    let batch = this.open.get(loader);
    if (!batch) {
      const keys: Key[] = [];
      const values = nextTurn().then(async () => {
        this.open.delete(loader);
        const loaded = await loader([...keys], context);
        // With a row left out, each later key would get its neighbour's value.
        if (Array.isArray(loaded) && loaded.length === keys.length) return loaded;
        throw new TypeError(
          "A loader must return an array with one value, or undefined, for each key, in their order.",
        );
      });
      batch = { keys, indexes: new Map(), values };
      this.open.set(loader, batch);
    }
    const id = JSON.stringify(key);
    const index = batch.indexes.get(id) ?? batch.keys.push(key) - 1;
    batch.indexes.set(id, index);
    return (await batch.values)[index] as Value | undefined;
  }
}
