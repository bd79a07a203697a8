import { history } from "prosemirror-history";
import { EditorState, TextSelection } from "prosemirror-state";
import { loadFilters } from "../../server/src/formats/load-filters.ts";
import { blockDialect, defineMacro, html, tagPair } from "../../server/src/index.ts";
import { openDocument } from "../../server/src/open/open.ts";
import { previewMacros } from "../../server/src/open/preview.ts";
import { createEngine } from "../../server/src/renderer/engine.ts";
import { testMacros } from "../../server/test/sample-macros.ts";
import { crossingSelection } from "../src/commands/crossing-selection.ts";
import { schema } from "../src/document/schema.ts";
import { compileSyntax } from "../src/document/source-output.ts";
import { writeAsRead, writeMacro, writeSource } from "../src/document/write-source.ts";
import { comeAlivePlugin } from "../src/plugins/come-alive.ts";
import { joinLists } from "../src/plugins/join-lists.ts";
import { findLoneMacros, keepSentences, standAlone } from "../src/plugins/lone-macros.ts";
import * as markdown from "../src/plugins/markdown/index.ts";
import { splitHalves } from "../src/plugins/split-halves.ts";
import { tidyStructure } from "../src/plugins/tidy-structure.ts";
import { blockPairs } from "../src/plugins/wordpress/block-pairs.ts";
import { findSelection } from "./find-selection.ts";

const rss = defineMacro({ name: "core/rss", dialect: blockDialect, render: () => html`<ul><li>Feed</li></ul>` });
const engine = createEngine({
  formats: Object.fromEntries(
    ["hugo", "liquid", "markdoc"].map((name) => [name, { extends: "gfm", dialects: [name] }]),
  ),
  macros: [...testMacros(), rss, tagPair({ name: "box", before: "<div>", after: "</div>" })],
});

/** An editor's state with no view: the server's document, the commands and the writer. */
export class Draft {
  static async open(source, format = "full_html") {
    await loadFilters(engine.formatNamed(format));
    const reply = await openDocument(source, engine.formatNamed(format), engine, undefined);
    return new Draft({ ...reply, document: JSON.parse(JSON.stringify(reply.document)) });
  }

  constructor(reply) {
    this.reply = reply;
    this.syntax = compileSyntax(reply.catalog.syntax, markdown);
    this.state = EditorState.create({
      doc: schema.nodeFromJSON(reply.document),
      plugins: [
        crossingSelection,
        ...(reply.document.attrs.habits ? markdown.markdownPlugins(reply.catalog) : []),
        tidyStructure((node) => this.sourceOf(node)),
        joinLists,
        splitHalves,
        keepSentences,
        blockPairs,
        history(),
      ],
    });
    this.state.doc.check();
    writeAsRead(this.state.doc, this.syntax);
  }

  /** From now on, macros that are typed in full come alive. No server gives them their bodies. */
  withLiveMacros() {
    this.state = this.state.reconfigure({ plugins: [comeAlivePlugin(this.reply.catalog), ...this.state.plugins] });
    return this;
  }

  /** Has the server render the macros that edits have left alone, as a view does. */
  async settle() {
    const format = engine.formatNamed(this.reply.catalog.format);
    for (let [lone] = findLoneMacros(this.state.doc); lone; [lone] = findLoneMacros(this.state.doc)) {
      const { results } = await previewMacros([{ source: this.sourceOf(lone.node), alone: true }], format, engine);
      this.dispatch(standAlone(this.state, lone.pos, JSON.parse(JSON.stringify(results[0]))));
    }
    return this;
  }

  get source() {
    return writeSource(this.state.doc, this.syntax);
  }

  sourceOf(node) {
    return writeMacro(node, this.state.doc, this.syntax);
  }

  dispatch = (tr) => {
    this.state = this.state.apply(tr);
  };

  run(command) {
    command(this.state, this.dispatch);
    return this;
  }

  type(text) {
    this.dispatch(this.state.tr.insertText(text));
    return this;
  }

  selectRange(from, to = from) {
    this.dispatch(this.state.tr.setSelection(TextSelection.create(this.state.doc, from, to)));
    return this;
  }

  /** Puts the caret at the `|` in some of the text, or selects from one `|` to another. */
  select(pattern) {
    return this.selectRange(...findSelection(this.state.doc, pattern));
  }

  /** Every position at which text can be typed. */
  get places() {
    const places = [];
    const visit = (parent, start) => {
      parent.forEach((node, offset) => {
        const steps = node.isText ? node.nodeSize : 1;
        for (let step = 0; parent.inlineContent && step < steps; step++) places.push(start + offset + step);
        if (!node.isLeaf) visit(node, start + offset + 1);
      });
      if (parent.inlineContent) places.push(start + parent.content.size);
    };
    visit(this.state.doc, 0);
    return places;
  }

  nodesOfType(...names) {
    const found = [];
    this.state.doc.descendants((node) => void (names.includes(node.type.name) && found.push(node)));
    return found;
  }
}
