import { site } from "../../site.js";

export const GET = () => new Response(site.source);

export async function POST(request) {
  site.source = await request.text();
  return new Response(null, { status: 204 });
}
