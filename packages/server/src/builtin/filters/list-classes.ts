import { defineFilter } from "../../api/filter.ts";

export const listClasses = defineFilter({
  name: "list_classes",
  label: "List classes",
  description: "Gives list items numbered classes, and marks the first, the last and the first of each row.",
  stage: "dom",
  local: true,
  pure: true,
  select: "ul, ol",
  settings: {
    prefix: {
      type: "text",
      default: "list",
      help: "Items get the classes PREFIX-item-01, PREFIX-item-02 and so on.",
      validate: (value: string) => (/^[a-z_][\w-]*$/i.test(value) ? undefined : "must be usable as a class name"),
    },
    itemsPerRow: {
      type: "number",
      integer: true,
      min: 0,
      default: 0,
      help: "Every nth item gets first-in-row. 0 marks none.",
    },
    prepend: {
      type: "text",
      default: "",
      help: 'Markup to put at the start of each item, such as <span class="bullet"></span>.',
    },
  },
  run(list, { settings: { prefix, itemsPerRow, prepend } }) {
    const items = [...list.children].filter(({ localName }) => localName === "li");
    items.forEach((item, index) => {
      item.classList.add(`${prefix}-item-${String(index + 1).padStart(2, "0")}`);
      if (index === 0) item.classList.add("first");
      if (index === items.length - 1) item.classList.add("last");
      if (itemsPerRow > 0 && index % itemsPerRow === 0) item.classList.add("first-in-row");
      if (prepend) item.insertAdjacentHTML("afterbegin", prepend);
    });
  },
});
