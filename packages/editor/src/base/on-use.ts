/** A module that no keystroke in the text needs, and that a bundler therefore puts in a file of its own. */
export class OnUse<Module> {
  static readonly #all: OnUse<unknown>[] = [];
  /** Undefined until it has come. */
  loaded: Module | undefined;
  #arrive: (() => void) | undefined;
  /** Resolves when it has come, without asking for it. */
  readonly arrival = new Promise<Module>((resolve) => {
    this.#arrive = () => resolve(this.loaded as Module);
  });

  /** `group` is where it is listed for fetching ahead. By default that is for as long as the page lives. */
  constructor(
    private readonly importModule: () => Promise<Module>,
    group = OnUse.#all,
  ) {
    group.push(this);
  }

  async load(): Promise<Module> {
    this.loaded ??= await this.importModule();
    this.#arrive?.();
    return this.loaded;
  }

  /** Fetches those that are not there yet. Returns nothing if they all are. */
  static loadAll(more: OnUse<unknown>[]): Promise<unknown> | undefined {
    const missing = [...OnUse.#all, ...more].filter(({ loaded }) => !loaded);
    return missing.length > 0 ? Promise.all(missing.map((part) => part.load())) : undefined;
  }
}
