import { isElement } from "./dom.ts";

const EDITING_EVENTS = "keydown keypress beforeinput cut copy paste dragstart drop click".split(" ");

/**
 * When a listener throws, the browser goes on with its own edit: a cut that could not copy would still delete. The
 * error is reported while the event is still on its way, which is the moment to stop that. `prepare` is called before
 * each event on `target`, and returns what to do if a listener there throws.
 */
export function catchFailures(target: HTMLElement, signal: AbortSignal, prepare: () => (error: unknown) => void): void {
  let current: { event: Event; recover(error: unknown): void } | undefined;
  const note = (event: Event): void => {
    current = { event, recover: prepare() };
  };
  for (const type of EDITING_EVENTS) target.addEventListener(type, note, { capture: true, signal });
  const stop = (report: ErrorEvent): void => {
    const listenedAt = current?.event.currentTarget;
    if (!current || report.defaultPrevented || !isElement(listenedAt) || !target.contains(listenedAt)) return;
    current.event.preventDefault();
    report.preventDefault();
    current.recover(report.error ?? new Error(report.message));
  };
  window.addEventListener("error", stop, { signal });
}
