import { h } from "./dom.ts";

/** Resolves with the answer that was chosen, or with nothing. The first answer is the one that Enter gives. */
export function ask<Answer extends string>(
  title: string,
  content: readonly (Node | string)[],
  answers: readonly Answer[],
  dismissal = "Cancel",
): Promise<Answer | undefined> {
  const buttons = answers.map((value, i) => h("button", { value, className: i === 0 ? "primary" : "" }, value));
  const dismiss = h("button", { value: "", formNoValidate: true }, dismissal);
  const body = content.map((part) => typeof part === "string" ? h("p", {}, part) : part);
  const form = h(
    "form",
    { method: "dialog" },
    h("h2", {}, title),
    ...body,
    h("div", { className: "row answers" }, ...buttons, dismiss),
  );
  const dialog = document.body.appendChild(h("dialog", { "aria-label": title }, form));
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(answers.find((answer) => answer === dialog.returnValue));
    });
  });
}

export function bulleted(lines: readonly string[]): HTMLElement {
  return h("ul", {}, ...lines.map((line) => h("li", {}, line)));
}
