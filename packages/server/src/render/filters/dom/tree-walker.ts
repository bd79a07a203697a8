/** Walks nodes in document order, as a browser does. linkedom's walker takes no filter, and misses later changes. */

export const NODE_FILTER = {
  FILTER_ACCEPT: 1,
  FILTER_REJECT: 2,
  FILTER_SKIP: 3,
  SHOW_ALL: 0xffffffff,
  SHOW_ELEMENT: 1,
  SHOW_TEXT: 4,
  SHOW_COMMENT: 128,
};

const { FILTER_ACCEPT, FILTER_REJECT, FILTER_SKIP, SHOW_ALL } = NODE_FILTER;

export class Walker {
  currentNode: Node;

  constructor(
    readonly root: Node,
    readonly whatToShow = SHOW_ALL,
    readonly filter: NodeFilter | null = null,
  ) {
    this.currentNode = root;
  }

  judge(node: Node): number {
    const { whatToShow, filter } = this;
    if (!(whatToShow & (1 << (node.nodeType - 1)))) return FILTER_SKIP;
    return Number(typeof filter === "function" ? filter(node) : (filter?.acceptNode(node) ?? FILTER_ACCEPT));
  }

  /** The next node that is shown, going no further up than to `top`. */
  #advance(top: Node | null, enters: boolean): Node | null {
    let node: Node | null = this.currentNode;
    for (let verdict = enters ? FILTER_SKIP : FILTER_REJECT; verdict !== FILTER_ACCEPT; verdict = this.judge(node)) {
      if (verdict !== FILTER_REJECT && node.firstChild) node = node.firstChild;
      else {
        while (node && node !== top && node !== this.root && !node.nextSibling) node = node.parentNode;
        node = node === top || node === this.root ? null : (node?.nextSibling ?? null);
        if (!node) return null;
      }
    }
    this.currentNode = node;
    return node;
  }

  #shownParent(): Node | null {
    for (let node: Node | null = this.currentNode; node && node !== this.root; ) {
      node = node.parentNode;
      if (node && this.judge(node) === FILTER_ACCEPT) return node;
    }
    return null;
  }

  nextNode(): Node | null {
    return this.#advance(null, true);
  }

  firstChild(): Node | null {
    return this.#advance(this.currentNode, true);
  }

  nextSibling(): Node | null {
    return this.#advance(this.#shownParent(), false);
  }

  parentNode(): Node | null {
    const parent = this.#shownParent();
    this.currentNode = parent ?? this.currentNode;
    return parent;
  }
}

/** A `NodeIterator` starts with its root, and looks inside what its filter rejects. Its nodes are listed beforehand. */
export function createNodeIterator(root: Node, whatToShow = SHOW_ALL, filter: NodeFilter | null = null) {
  const walker = new Walker(root);
  const waiting: Node[] = [];
  for (let node: Node | null = root; node; node = walker.nextNode()) waiting.push(node);
  waiting.reverse();
  const shown = new Walker(root, whatToShow, filter);
  return {
    nextNode(): Node | null {
      let node = waiting.pop();
      while (node && !(root.contains(node) && shown.judge(node) === FILTER_ACCEPT)) node = waiting.pop();
      return node ?? null;
    },
  };
}
