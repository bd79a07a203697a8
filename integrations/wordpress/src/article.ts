/** Finds the post's text in a page, between the comments that the plugin puts around it. */
export function findArticle(page: Document): HTMLElement | undefined {
  const walker = page.createTreeWalker(page.body, NodeFilter.SHOW_COMMENT);
  while (walker.nextNode() && walker.currentNode.nodeValue !== "macrobridge");
  const start = walker.currentNode;
  const holder = start.nodeValue === "macrobridge" ? start.parentElement : null;
  if (!holder) return undefined;
  const siblings = [...holder.childNodes];
  const end = siblings.findLastIndex(({ nodeValue }) => nodeValue === "/macrobridge");
  const text = siblings.slice(siblings.indexOf(start as ChildNode), end < 0 ? undefined : end + 1);
  const holdsTitle = [...holder.querySelectorAll("h1")].some((title) => !text.some((node) => node.contains(title)));
  // A theme's rules for the text usually name its parent, so that is used where it holds little else.
  if (!holdsTitle) return holder;
  const wrapper = holder.insertBefore(page.createElement("div"), start);
  wrapper.append(...text);
  return wrapper;
}
