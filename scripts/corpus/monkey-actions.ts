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
  run: (page, a) => page.keyboard.type(pick(["Tide", "a b", "x<y & z", "[site:name]"], a)).then(() => "type"),
  removes: "selection",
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
  press("Control+Shift+8 Control+Shift+7 Control+Shift+9"),
];
