import { html, htmlAttributes, mapInserts } from "../../api/html.ts";
import { defineMacro, type Macro } from "../../api/macro.ts";
import { captionedImageDialect } from "../../dialects/captioned-image.ts";
import { type Attribute, element, isBlank, isElement, type Node, walk } from "../../html/nodes.ts";
import { ALIGN_FIELD, classList, figure } from "./figure.ts";

function holdsMedia(node: Node): boolean {
  let found = false;
  walk([node], (inner) => {
    found ||= inner.type === "element" && /^(img|picture|video|audio|iframe|svg|table)$/.test(inner.name);
  });
  return found;
}

/** The space after the image parts it from the caption, and belongs to neither. */
function partLeadingSpace(node: Node): Node[] {
  if (node.type !== "text" || node.call) return [node];
  return node.value.split(/^([\t\n ]+)/).flatMap((value) => (value ? { ...node, value } : []));
}

/**
 * Makes the text after the (linked) image the figure's caption, unless there are no attributes for one.
 * Both stay the author's own, editable content.
 */
function captionTrailingText(nodes: Node[], captionAttributes: Attribute[] | undefined): Node[] {
  // Blank lines and line ends only lay out the source here.
  const content = nodes.flatMap((node) => (isElement(node, "p") && node.automatic ? node.children : node));
  const cut = content.findIndex(holdsMedia) + 1;
  const rest = content.slice(cut).flatMap((node, index) => (index === 0 ? partLeadingSpace(node) : node));
  const isPadding = (node: Node): boolean => isBlank(node) || (isElement(node, "br") && node.automatic === true);
  const first = rest.findIndex((node) => !isPadding(node));
  if (!captionAttributes || first < 0) return content;
  const figcaption = element("figcaption", captionAttributes, rest.slice(first));
  return [...content.slice(0, cut), ...rest.slice(0, first).filter(isBlank), figcaption];
}

const captionShortcode = defineMacro({
  name: "caption",
  description: "An image with a caption under it.",
  display: "block",
  body: "rich",
  bodyPolicy: "harmless",
  pure: true,
  args: {
    align: {
      ...ALIGN_FIELD,
      options: { alignnone: "None", alignleft: "Left", aligncenter: "Centre", alignright: "Right" },
      aliases: { none: "alignnone", left: "alignleft", center: "aligncenter", right: "alignright" },
      default: "alignnone",
    },
    width: { type: "number", min: 0, help: "In pixels." },
    caption: { type: "richText", help: "Leave this empty to use the text after the image." },
  },
  render({ name, args, rawArgs, body, allowedAttributes, warn }) {
    if (!body) return void warn(`[${name}] has no [/${name}], and stays as typed.`, "macro-malformed");
    const own = allowedAttributes("figure", { id: rawArgs.id, class: rawArgs.class });
    const { id } = allowedAttributes("figcaption", { id: rawArgs.caption_id });
    const captionAttributes = [...(id ? [{ name: "id", value: id }] : []), { name: "class", value: "wp-caption-text" }];
    const content = mapInserts(body, (slots) =>
      slots.map((slot) =>
        slot.type === "slot"
          ? { ...slot, children: captionTrailingText(slot.children, args.caption ? undefined : captionAttributes) }
          : slot,
      ),
    );
    const attributes = htmlAttributes({
      id: own.id,
      class: classList("wp-caption", args.align, own.class),
      style: args.width ? `width: ${args.width}px` : undefined,
    });
    const ownCaption =
      args.caption && html`<figcaption${htmlAttributes({ id, class: "wp-caption-text" })}>${args.caption}</figcaption>`;
    return html`<figure${attributes}>${content}${ownCaption}</figure>`;
  },
});

export const captionMacros: Macro[] = [
  captionShortcode,
  { ...captionShortcode, name: "wp_caption", suggest: () => [] },
];

/** The `caption` filter's work for images, done as a macro so that authors can type the caption in place. */
export const captionedImage = defineMacro({
  name: "image",
  label: "Captioned image",
  dialect: captionedImageDialect,
  pure: true,
  args: {
    src: { type: "text", label: "Address" },
    alt: { type: "text", label: "Alternative text" },
    "data-caption": { type: "richText", label: "Caption" },
    "data-align": ALIGN_FIELD,
    link: { type: "text" },
  },
  suggest: () => [],
  async render({ args, rawArgs, renderText, allowedAttributes }) {
    const image = await renderText(String(rawArgs.markup), { inline: true });
    const caption = args["data-caption"];
    const align = args["data-align"];
    const onImage = mapInserts(image, (nodes) => {
      walk(nodes, (node) => {
        if (!isElement(node, "img")) return;
        if (caption) node.attributes = node.attributes.filter(({ name }) => name !== "class");
        else if (align) node.attributes = [...node.attributes, { name: "data-align", value: align }];
      });
      return nodes;
    });
    return caption ? figure(onImage, caption, align, allowedAttributes("img", { class: rawArgs.class })) : onImage;
  },
});
