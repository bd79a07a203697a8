/** On the frame of an embed whose height is only known once it has loaded. */
export const FITTING_CLASS = "embed-fits";

const TALLEST = 5000;

/** Gives an embed's frame the height that it reports. It is a listener for the `message` events of `root`'s window. */
export function fitFrame({ source, data }: MessageEvent, root: ParentNode): void {
  const height = Math.ceil(Number(data?.height));
  if (!(height > 0)) return;
  for (const frame of root.querySelectorAll<HTMLIFrameElement>(`iframe.${FITTING_CLASS}`))
    if (frame.contentWindow === source) frame.style.height = `${Math.min(height, TALLEST)}px`;
}
