import { site } from "../site.js";
import { Form } from "./form.jsx";

export const dynamic = "force-dynamic";

export default function Edit() {
  return <Form source={site.source} />;
}
