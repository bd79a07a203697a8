/** A module that no keystroke in the text needs, and that a bundler therefore puts in a file of its own. */
export class OnUse<Module> {
  static readonly #all: OnUse<unknown>[] = [];
  /** Undefined until it has come. */
  loaded: Module | undefined;

  constructor(private readonly importModule: () => Promise<Module>) {
    OnUse.#all.push(this);
  }

  async load(): Promise<Module> {
    this.loaded ??= await this.importModule();
    return this.loaded;
  }

  /** Fetches those that are not there yet. Returns nothing if they all are. */
  static loadAll(): Promise<unknown> | undefined {
    const missing = OnUse.#all.filter(({ loaded }) => !loaded);
    return missing.length > 0 ? Promise.all(missing.map((part) => part.load())) : undefined;
  }
}
