import { byId, create } from "./page.ts";

/** By label: something to do, or an address to open in a new tab. */
type Actions = Record<string, (() => unknown) | string>;

const BRIEF_MS = 4000;

export const clearToast = (): void => byId("toast").replaceChildren();

function control(label: string, action: Actions[string]): HTMLElement {
  if (typeof action === "string") return create("a", { className: "button", href: action, target: "_blank" }, label);
  const onclick = (): void => {
    clearToast();
    action();
  };
  return create("button", { className: "button", type: "button", onclick }, label);
}

function show(className: string, message: string, actions: Actions): HTMLElement {
  const controls = Object.entries(actions).map(([label, action]) => control(label, action));
  const toast = create("div", { className }, create("span", {}, message), ...controls);
  byId("toast").replaceChildren(toast);
  return toast;
}

/** A message with no actions goes away by itself. */
export function tell(message: string, actions?: Actions): void {
  const toast = show("notice", message, actions ? { ...actions, Dismiss: clearToast } : {});
  if (!actions) setTimeout(() => toast.remove(), BRIEF_MS);
}

export function warn(problem: unknown, actions: Actions = {}): void {
  const message = problem instanceof Error ? problem.message : String(problem);
  show("notice error", message, { ...actions, Dismiss: clearToast });
}
