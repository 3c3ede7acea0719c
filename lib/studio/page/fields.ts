/** Labelled controls that follow the state. A value of `undefined` disables one. */

import { h } from "./dom.ts";
import { watch } from "./state.ts";

export interface Binding<T> {
  read(): T | undefined;
  write(value: T): void;
}

export function field(label: string, control: HTMLElement): HTMLElement {
  return h("label", { className: "field" }, label, control);
}

export function section(title: string, open: boolean, ...content: Node[]): HTMLDetailsElement {
  return h("details", { open }, h("summary", {}, title), ...content);
}

export function textInput({ read, write }: Binding<string>, props: Partial<HTMLInputElement> = {}): HTMLInputElement {
  const input = h("input", { spellcheck: false, ...props as object });
  const show = (): void => {
    input.disabled = read() === undefined;
    input.value = read() ?? (input.type === "color" ? "#808080" : "");
  };
  input.onchange = () => {
    if (!input.reportValidity()) return;
    write(input.value);
    show();
  };
  watch(() => [read()], show);
  return input;
}

export function numberInput({ read, write }: Binding<number>, min: number, max: number, step = "1"): HTMLInputElement {
  const binding = { read: () => read()?.toString(), write: (text: string) => write(Number(text)) };
  return textInput(binding, { type: "number", required: true, min: `${min}`, max: `${max}`, step });
}

export function toggle({ read, write }: Binding<boolean>): HTMLInputElement {
  const input = h("input", { type: "checkbox", role: "switch", onchange: () => write(input.checked) });
  watch(() => [read()], () => {
    input.disabled = read() === undefined;
    return input.checked = read() ?? false;
  });
  return input;
}

/** `choices` maps values to labels. A value that is not among them is shown as it is. */
export function menu({ read, write }: Binding<string>, choices: Record<string, string>): HTMLSelectElement {
  const select = h("select", { onchange: () => write(select.value) });
  watch(() => [read()], () => {
    const value = read();
    const all = value === undefined ? {} : { ...choices, [value]: choices[value] ?? value };
    select.replaceChildren(...Object.entries(all).map(([value, label]) => h("option", { value }, label)));
    select.disabled = value === undefined;
    select.value = value ?? "";
  });
  return select;
}
