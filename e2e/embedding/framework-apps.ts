import { createElement, StrictMode, useState } from "react";
import { createSSRApp, h, ref } from "vue";
import VueField from "../../examples/BodyField.vue";
import { BodyField } from "../../examples/react.tsx";

// The same two applications render on the server and in the page. Each puts `getSource` and `setSource` on `state`.

function Page({ source, state }) {
  const [value, onChange] = useState(source);
  Object.assign(state, { getSource: () => value, setSource: onChange });
  return createElement(BodyField, { value, onChange });
}

export const reactApp = (source, state = {}) => createElement(StrictMode, null, createElement(Page, { source, state }));

export function vueApp(source, state = {}) {
  const text = ref(source);
  const setSource = (value) => Object.assign(text, { value });
  Object.assign(state, { getSource: () => text.value, setSource });
  return createSSRApp(() => h(VueField, { modelValue: text.value, "onUpdate:modelValue": setSource }));
}
