"use client";

import { createEditor } from "macrobridge/editor";
import { useEffect, useRef } from "react";

export function Form({ source }) {
  const place = useRef();
  const opening = useRef();
  useEffect(() => {
    const editor = createEditor(place.current, { endpoint: "/macrobridge", source });
    opening.current = editor;
    return () => editor.then(({ destroy }) => destroy());
  }, [source]);

  async function publish() {
    const editor = await opening.current;
    await editor.settled();
    await fetch("/api/save", { method: "POST", body: editor.getSource() });
    location.assign("/");
  }

  return (
    <main>
      <div ref={place} />
      <button type="button" onClick={publish}>
        Publish
      </button>
    </main>
  );
}
