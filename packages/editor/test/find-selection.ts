/** The positions of the one or two `|` in some of a document's text. A macro or other leaf reads as `@`. */
export function findSelection(doc, pattern) {
  const positions = [];
  let text = "";
  doc.descendants((node, pos) => {
    const shown = node.text ?? (node.isLeaf ? "@" : "");
    text += shown;
    for (let index = 0; index < shown.length; index++) positions.push(pos + index);
  });
  const parts = pattern.split("|");
  const start = text.indexOf(parts.join(""));
  if (start < 0) throw new Error(`There is no ${pattern} in ${text}`);
  const at = start + parts[0].length;
  const from = parts.length === 2 && parts[0] ? positions[at - 1] + 1 : positions[at];
  return [from, parts.length === 3 ? positions[at + parts[1].length - 1] + 1 : from];
}
