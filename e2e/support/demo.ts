export const button = (page, name) => page.getByRole("button", { name, exact: true });

export const storedArticle = async (page, demo, id) => (await page.request.get(`${demo}/api/articles/${id}`)).json();

export async function switchRole(page, role) {
  await button(page, role).click();
  await page.getByRole("button", { name: role, exact: true, pressed: true }).waitFor();
  await page.waitForLoadState();
}

export async function pressEdit(page) {
  await button(page, "Edit").click();
  await button(page, "Save").waitFor();
}

/** Types at the end of the text in the page's editor. */
export async function typeAtEnd(page, text) {
  await page.locator(".ProseMirror").first().focus();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.type(text);
}
