import { defineComponent, h, onBeforeUnmount, onMounted, type PropType, ref, watch } from "vue";
import type { Editor } from "../controls/api.ts";
import type { FieldOptions } from "../embed/field.ts";
import { BoundField } from "./bound-field.ts";

/**
 * The editor as a Vue form field. On the server, and until it has opened, it is a textarea, which gets any other
 * attribute, such as `name` or `required`.
 *
 * @example
 * <MacrobridgeEditor v-model="text" endpoint="/macrobridge" name="body" />
 */
export const MacrobridgeEditor = defineComponent({
  name: "MacrobridgeEditor",
  inheritAttrs: false,
  props: {
    endpoint: String,
    format: String,
    modelValue: { type: String, default: "" },
    /** The other options of `createEditor`. Only `draft`, `headers` and the callbacks may change while it is open. */
    options: Object as PropType<Partial<FieldOptions>>,
  },
  emits: { "update:modelValue": (_text: string) => true, ready: (_editor: Editor) => true },
  setup(props, { attrs, emit }) {
    const initial = props.modelValue;
    const textarea = ref<HTMLTextAreaElement>();
    let field: BoundField | undefined;
    const open = (): void =>
      field?.open(
        () => ({ endpoint: props.endpoint, format: props.format, ...props.options }),
        (editor) => emit("ready", editor),
      );
    onMounted(() => {
      field = new BoundField(textarea.value as HTMLTextAreaElement, initial, (text) => emit("update:modelValue", text));
      open();
    });
    onBeforeUnmount(() => field?.close());
    watch([() => props.endpoint, () => props.format], open);
    watch(
      () => props.modelValue,
      (text) => field?.setText(text),
    );
    watch(
      () => JSON.stringify(props.options?.draft),
      (draft) => field?.setDraft(draft && JSON.parse(draft)),
    );
    // The editor goes beside the textarea, so Vue must have no other child there.
    return () => h("div", [h("textarea", { rows: 8, ...attrs, ref: textarea }, initial.replace(/\r\n?/g, "\n"))]);
  },
});
