import { defineFilter } from "../../api/filter.ts";

export const lazyImages = defineFilter({
  name: "lazy_images",
  label: "Lazy image loading",
  description: 'Adds loading="lazy" to images that do not say how to load.',
  stage: "dom",
  local: true,
  pure: true,
  select: "img",
  settings: {
    requireSize: {
      type: "boolean",
      default: true,
      label: "Only images with a width and height",
      help: "A late image without a size moves the text around it.",
    },
  },
  run(image, { settings }) {
    const sized = image.hasAttribute("width") && image.hasAttribute("height");
    if ((sized || !settings.requireSize) && !image.hasAttribute("loading")) image.setAttribute("loading", "lazy");
  },
});
