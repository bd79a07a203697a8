import { keymap } from "prosemirror-keymap";
import type { Command, Plugin } from "prosemirror-state";
import { OnUse } from "../base/on-use.ts";
import { fill, type Strings } from "../base/strings.ts";
import type { Controller } from "../controller/controller.ts";
import type { Editor, Tool, ToolList } from "./api.ts";

export const SEPARATOR = "|";

/** All tools by name: the built-in ones, and those of `list` and its menus. It throws on a mistake in the list. */
export function collectTools(builtIn: Tool[], list: ToolList): Map<string, Tool> {
  if (!Array.isArray(list)) throw new TypeError('macrobridge: the option "tools" must be a list.');
  const flatten = (entries: ToolList): ToolList =>
    entries.flatMap((entry) => [
      entry,
      ...flatten(Array.isArray((entry as Tool)?.items) ? ((entry as Tool).items as ToolList) : []),
    ]);
  const entries = flatten([...builtIn, ...list]);
  const tools = new Map<string, Tool>();
  for (const tool of entries) {
    if (typeof tool === "string") continue;
    if (!tool?.name || !(tool.run || tool.load || tool.items || tool.text || tool.plugins))
      throw new TypeError(`macrobridge: the tool ${JSON.stringify(tool)} needs "name", and "run", "load" or "items".`);
    tools.set(tool.name, tool);
  }
  for (const name of entries) if (typeof name === "string" && name !== SEPARATOR) findTool(tools, name);
  return tools;
}

function findTool(tools: Map<string, Tool>, name: string): Tool {
  const tool = tools.get(name);
  if (tool) return tool;
  throw new TypeError(`macrobridge: there is no tool "${name}". There are: ${[...tools.keys()].join(", ")}.`);
}

/** One editor's tools. The toolbar, the keys and the host all run them through this. */
export class Toolbox {
  readonly #bodies = new Map<Tool, OnUse<Pick<Tool, "run">>>();

  constructor(
    readonly controller: Controller,
    readonly editor: Editor,
    private readonly tools: Map<string, Tool>,
  ) {
    for (const tool of tools.values()) this.#bodyOf(tool);
  }

  #bodyOf(tool: Tool): OnUse<Pick<Tool, "run">> | undefined {
    if (tool.load && !this.#bodies.has(tool))
      this.#bodies.set(tool, new OnUse(tool.load, this.controller.context.overlay.ownParts));
    return this.#bodies.get(tool);
  }

  find(entry: string | Tool): Tool {
    return typeof entry === "string" ? findTool(this.tools, entry) : entry;
  }

  labelOf({ name, label }: Tool): string {
    if (typeof label === "function") return label(this.editor);
    return label ?? this.editor.strings[name as keyof Strings] ?? name;
  }

  /** The items of a menu that the format offers. */
  itemsOf({ items = [] }: Tool): Tool[] {
    const entries = typeof items === "function" ? items(this.editor) : items;
    return entries
      .filter((entry) => entry !== SEPARATOR)
      .map((entry) => this.find(entry))
      .filter((item) => this.isOffered(item));
  }

  isOffered(tool: Tool): boolean {
    if (tool.isOffered && !tool.isOffered(this.editor)) return false;
    return !Array.isArray(tool.items) || this.itemsOf(tool).length > (tool.isChoice ? 1 : 0);
  }

  #applies(tool: Tool): boolean {
    return !(tool.visualOnly && this.editor.showsSource) && this.isOffered(tool);
  }

  isEnabled(tool: Tool): boolean {
    const { editor } = this;
    if (!this.#applies(tool) || (tool.isEnabled && !tool.isEnabled(editor))) return false;
    if (Array.isArray(tool.items)) return this.itemsOf(tool).some((item) => this.isEnabled(item));
    return editor.view.editable || !!tool.whenReadOnly;
  }

  /** Undefined for a tool that is never on or off. */
  isActive(tool: Tool): boolean | undefined {
    return tool.isActive && this.#applies(tool) && !!tool.isActive(this.editor);
  }

  run(tool: Tool, opener?: HTMLElement): boolean {
    const { context } = this.controller;
    if (this.editor.view.isDestroyed || !this.isEnabled(tool)) return false;
    const start = (owner: Pick<Tool, "run">): unknown => {
      const result = owner.run ? owner.run(this.editor, opener) : false;
      if (!(result instanceof Promise)) return result !== false && this.#finish(tool);
      return result.then(
        () => this.#finish(tool),
        (error) => this.controller.reportFailure(error),
      );
    };
    const body = this.#bodyOf(tool);
    if (!body) return start(tool) !== false;
    return context.overlay.withPart(body, (loaded) => {
      // The key or click that asked for it may be over, and with it the guard around that event.
      try {
        return start(loaded);
      } catch (error) {
        return this.controller.reportFailure(error);
      }
    });
  }

  /** Shows the tool's new state, and tells a screen reader what it did. */
  #finish(tool: Tool): true {
    const { view, strings } = this.editor;
    if (view.isDestroyed) return true;
    this.controller.notify();
    const active = this.isActive(tool);
    const message = active === undefined ? "{name}" : active ? strings.turnedOn : strings.turnedOff;
    const { overlay } = this.controller.context;
    if (!overlay.popover) overlay.announce(fill(message, { name: this.labelOf(tool) }));
    return true;
  }

  /** The tools' keys and plugins, for a new state. A host's key comes before a built-in one. */
  plugins(forSource: boolean): Plugin[] {
    const tools = [...this.tools.values()].filter((tool) => !(forSource && tool.visualOnly) && this.isOffered(tool));
    const keys: Record<string, Command> = {};
    for (const tool of tools) if (tool.key) keys[tool.key] = () => this.run(tool);
    return [keymap(keys), ...tools.flatMap((tool) => tool.plugins?.(this.editor) ?? [])];
  }
}
