/** The ids of a page that is written as it is built. The first use of an id can be written; a repeat has to wait. */
export class WrittenIds {
  private readonly seen = new Set<string>();
  /** Few in a long text, so they are listed rather than the written ones. */
  private readonly kept = new Set<string>();

  /** Gives those that are new. They count as written unless they are kept. */
  add(ids: readonly string[]): readonly string[] {
    const { seen } = this;
    return ids.filter((id) => seen.size < seen.add(id).size);
  }

  keep(newIds: readonly string[]): void {
    for (const id of newIds) this.kept.add(id);
  }

  readonly has = (id: string): boolean => this.seen.has(id) && !this.kept.has(id);
}
