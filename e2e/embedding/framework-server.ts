import { renderToString as renderReact } from "react-dom/server";
import { renderToString as renderVue } from "vue/server-renderer";
import { reactApp, vueApp } from "./framework-apps.ts";

export const React = (source) => renderReact(reactApp(source));
export const Vue = (source) => renderVue(vueApp(source));
