import type { Page } from "@playwright/test";
import type { Eyes } from "./monkey-page.ts";

declare const eyes: Eyes;

/** Something that an author does. `a` and `b` are chance numbers from 0 to 1. */
export interface Action {
  /** Resolves with what it did, for the report. */
  run(page: Page, a: number, b: number): Promise<string>;
  /** What it may delete: the selection, or also what is beside the caret. */
  removes?: "selection" | "beside";
  clipboard?: "read" | "write";
}

type Point = ReturnType<Eyes["pointAt"]>;

const pick = <T>(choices: T[], chance: number): T => choices[Math.floor(chance * choices.length)] as T;
const pointAt = (page: Page, share: number): Promise<Point> => page.evaluate((at) => eyes.pointAt(at), share);

function press(keys: string, more: Partial<Action> = {}): Action {
  const choices = keys.split(" ");
  return { run: (page, a) => page.keyboard.press(pick(choices, a)).then(() => pick(choices, a)), ...more };
}

async function dragBy(page: Page, { x, y, bottom }: Point, chance: number): Promise<void> {
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 40, Math.min(bottom, y + 20 + 160 * chance), { steps: 3 });
  await page.mouse.up();
}

const click: Action = {
  async run(page, a, b) {
    const { x, y } = await pointAt(page, a);
    await page.mouse.click(x, y, { clickCount: pick([1, 1, 1, 2, 3], b) });
    return `click ${a}`;
  },
};

/** It selects, or moves what it starts on. */
const drag: Action = { run: async (page, a, b) => dragBy(page, await pointAt(page, a), b).then(() => `drag ${a}`) };

const type: Action = {
  run: (page, a) =>
    page.keyboard.type(pick(["Tide", "a b", "x<y & z", "[site:name]", " www.example.org "], a)).then(() => "type"),
  removes: "selection",
};

/** Drags a handle of the block at a place, or of the first image, if it has one. */
const byHandle = (kind: "block" | "corner"): Action => ({
  async run(page, a, b) {
    const { x, y, bottom } = await pointAt(page, a);
    if (kind === "corner") await page.evaluate((share) => eyes.selectImage(share), a);
    else await page.mouse.move(x, y);
    const [handle] = await page.locator(`[data-handle=${kind}]:visible`).all();
    const box = await handle?.boundingBox();
    if (box) await dragBy(page, { x: box.x + 5, y: box.y + 5, bottom }, b);
    return `${kind} handle ${a}`;
  },
});

/** Runs a tool that has no key, as a host's button does. */
const useTool: Action = {
  async run(page, a) {
    const name = pick("alignCenter alignRight alignLeft rtl ltr imageSmaller".split(" "), a);
    await page.evaluate((tool) => eyes.run(tool), name);
    return name;
  },
};

const replaceAll: Action = {
  async run(page, a) {
    await page.keyboard.press("Control+f");
    await page.keyboard.insertText(pick(["the", "e ", "src", "caption"], a));
    await page.getByLabel("Replace with").fill("x<y");
    await page.getByRole("button", { name: "Replace all" }).click({ force: true });
    await page.keyboard.press("Escape");
    return "replace all";
  },
};

const extend = press("Shift+ArrowDown Shift+ArrowDown Shift+End Shift+ArrowLeft Shift+ArrowUp");
const paste = press("Control+v", { removes: "selection", clipboard: "read" });

/** An action that is listed twice is done twice as often. */
export const ACTIONS: Action[] = [
  ...[click, click, drag, drag, extend, extend, paste, paste, type],
  press("ArrowDown ArrowUp ArrowLeft ArrowRight Home End"),
  press("Enter Enter Shift+Enter", { removes: "selection" }),
  press("Backspace Delete", { removes: "beside" }),
  press("Control+x", { removes: "selection", clipboard: "write" }),
  press("Control+c Control+x", { removes: "selection", clipboard: "write" }),
  press("Control+b Control+i Control+Alt+2 Control+Alt+0"),
  press("Alt+ArrowUp Alt+ArrowDown"),
  ...[byHandle("block"), byHandle("corner"), useTool, replaceAll],
  press("Control+Shift+8 Control+Shift+7 Control+Shift+9"),
];
