import { fitFrame } from "../../../shared/src/fitting-frames.ts";

/**
 * Lets embeds with no fixed height, such as posts, take the height that they need. Call it once on a published page,
 * before they load. It returns a function that stops it.
 */
export function fitEmbeds(): () => void {
  const listener = (event: MessageEvent): void => fitFrame(event, document);
  window.addEventListener("message", listener);
  return () => window.removeEventListener("message", listener);
}
