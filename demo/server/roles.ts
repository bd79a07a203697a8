import { parse } from "hono/utils/cookie";
import { Refusal } from "./refusal.ts";

export const ROLES = {
  visitor: { label: "Visitor", userName: "Demo visitor" },
  author: { label: "Author", userName: "Demo author" },
  administrator: { label: "Administrator", userName: "Demo administrator" },
};

export type Role = keyof typeof ROLES;

export const ROLE_COOKIE = "demo_role";

export const isRole = (name: unknown): name is Role => typeof name === "string" && Object.hasOwn(ROLES, name);

/** Stands in for a login: a real site reads its session here. A newcomer starts as an author. */
export function roleOf(request: Request): Role {
  const chosen = parse(request.headers.get("cookie") ?? "", ROLE_COOKIE)[ROLE_COOKIE] ?? "author";
  return isRole(chosen) ? chosen : "visitor";
}

export function requireWriter(role: Role): void {
  if (role === "visitor") throw new Refusal(403, "Visitors can only read. Switch the demo role to Author.");
}

export function requireAdministrator(role: Role): void {
  if (role !== "administrator") throw new Refusal(403, "Only administrators can change formats.");
}
