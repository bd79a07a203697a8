import { site } from "./site.js";

export const dynamic = "force-dynamic";

async function Text({ id, source, format }) {
  const { html } = await site.renderer.render(source, { format });
  // biome-ignore lint/security/noDangerouslySetInnerHtml: the renderer has checked it
  return <div id={id} dangerouslySetInnerHTML={{ __html: html }} />;
}

export default function Published() {
  return (
    <main>
      <Text id="article" source={site.source} format="full_html" />
      <Text id="markdown" source="**b**" format="markdown" />
      <Text id="comment" source="See www.example.org" format="restricted_html" />
    </main>
  );
}
