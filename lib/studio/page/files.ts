/** Opening and saving. Nothing is lost, on disk or in the page, without the user's word. */

import { messageOf } from "../../support/errors.ts";
import type { OpenedDocument, SaveOrder, SaveOutcome } from "../protocol.ts";
import { call } from "./api.ts";
import { ask, bulleted } from "./dialogs.ts";
import { h } from "./dom.ts";
import { begun, recorded } from "./edit/history.ts";
import { adopt } from "./editing.ts";
import { toast } from "./notices.ts";
import { currentDocument, isUnsaved, state, update } from "./state.ts";
import { forgetWork, keptWork } from "./storage.ts";

const isDocument = (file: string): boolean => /\.(json|obs)$/i.test(file);
const folderOf = (file: string): string => file.slice(0, file.lastIndexOf("/") + 1);

export async function openFile(file: string, untitled = false): Promise<void> {
  let error: string | undefined;
  const opened = isDocument(file)
    ? await call<OpenedDocument>("open", { file }).catch((reason) => void (error = messageOf(reason)))
    : undefined;
  // Work that was never saved goes on top of what is on disk, so that Undo leads back to that.
  const work = isDocument(file) ? keptWork(file) : undefined;
  const first = opened ?? work;
  const history = first && (opened && work ? recorded(begun(opened.document), work.document) : begun(first.document));
  const stamp = (work ?? opened)?.stamp ?? null;
  update({
    ...{
      file,
      untitled,
      error,
      diskError: undefined,
      history,
      stamp,
      saved: opened?.document,
      changedOnDisk: opened !== undefined && opened.stamp !== stamp,
    },
    ...{ params: {}, quality: {}, facts: undefined, picture: undefined, view: undefined, frame: 0, playing: false },
    ...{ range: undefined, span: undefined, node: undefined },
    ...{ selected: undefined, vertex: undefined, pivot: undefined, sketch: [], redrawing: false },
  });
  if (work) toast("Your unsaved work is back.");
}

export async function openEmpty(): Promise<void> {
  const taken = await call<string[]>("files");
  let file = "untitled.json";
  for (let count = 2; taken.includes(file); count++) file = `untitled-${count}.json`;
  await openFile(file, true);
}

/** After a change on disk. A document with unsaved work is left as it is, unless the user has asked for the file's. */
export async function followDisk(asked = false): Promise<void> {
  const { file } = state;
  await saving;
  if (!isDocument(file)) return update({ revision: state.revision + 1 });
  try {
    const { document, stamp } = await call<OpenedDocument>("open", { file });
    if (file !== state.file) return;
    const differs = stamp !== state.stamp || state.history === undefined;
    // A file that has been deleted lives on here.
    if (differs && stamp === null) update({ stamp, saved: undefined, changedOnDisk: false });
    else if (asked || differs && !isUnsaved()) {
      adopt(state.history ? recorded(state.history, document) : begun(document));
      update({ saved: document, stamp, changedOnDisk: false });
    } else update({ changedOnDisk: differs });
    update({ revision: state.revision + 1, diskError: undefined });
  } catch (error) {
    update({ diskError: messageOf(error) });
  }
}

async function mayLeave(): Promise<boolean> {
  if (!isUnsaved()) return true;
  const answer = await ask("Unsaved changes", [`${state.file} has changes that are not saved.`], ["Save", "Discard"]);
  if (answer === "Discard") forgetWork(state.file);
  return answer === "Discard" || answer === "Save" && await save();
}

export async function startAnew(): Promise<void> {
  if (await mayLeave()) await openEmpty();
}

export async function chooseFile(): Promise<void> {
  const names = await call<string[]>("files");
  const options = names.map((name) => h("option", { value: name }, name));
  const list = h("select", { "size": 10, "required": true, "aria-label": "Scene file" }, ...options);
  list.ondblclick = list.onkeydown = (event: Event): void => {
    if (!(event instanceof KeyboardEvent) || event.key === "Enter") list.form!.querySelector("button")!.click();
  };
  const content = names.length > 0 ? list : `There are no scene files in ${state.setting.id}.`;
  if (await ask("Open", [content], names.length > 0 ? ["Open"] : []) && await mayLeave()) await openFile(list.value);
}

export function save(): Promise<boolean> {
  return state.untitled ? saveAs() : saveTo(state.file);
}

export async function saveAs(suggestion: string = state.file): Promise<boolean> {
  const name = h("input", { value: suggestion, required: true, spellcheck: false });
  const field = h("label", { className: "field" }, "File name", name);
  if (!await ask("Save as", [field, `A .json or .obs file, in ${state.setting.id}`], ["Save"])) return false;
  return await saveTo(/\.\w+$/.test(name.value) ? name.value : `${name.value}.json`);
}

/** The studio's own save also shows as a change on disk, which must not be judged before its stamp is known. */
let saving: Promise<unknown> = Promise.resolve();

async function saveTo(file: string, leave: Pick<SaveOrder, "overwrite" | "accept"> = {}): Promise<boolean> {
  const { file: from, stamp } = state;
  const document = currentDocument()!;
  const request = call<SaveOutcome>("save", { file, from, document, stamp, ...leave } satisfies SaveOrder);
  saving = request.catch(() => {});
  const outcome = await request.catch((error) =>
    ask("Not saved", [messageOf(error)], [], "Close").then(() => undefined)
  );
  if (outcome === undefined) return false;
  if ("saved" in outcome) {
    // In another folder, the paths of fonts and images are different.
    const saved = folderOf(file) === folderOf(from) ? document : outcome.saved.document;
    if (saved !== document) update({ history: begun(saved) });
    forgetWork(from);
    update({ file, saved, stamp: outcome.saved.stamp, untitled: false, changedOnDisk: false, diskError: undefined });
    toast(`Saved ${file}`);
    return true;
  }
  if ("conflict" in outcome) {
    const reason = outcome.conflict === "changed" ? "has changed on disk since it was opened" : "exists already";
    const answer = await ask("Replace the file?", [`${file} ${reason}.`], ["Save as…", "Replace"]);
    return answer === "Replace"
      ? await saveTo(file, { ...leave, overwrite: true })
      : answer !== undefined && await saveAs(file);
  }
  const answer = "losses" in outcome
    ? await ask("An .obs file holds less", [bulleted(outcome.losses)], ["Save anyway", "Save as .json…"])
    : await ask("An .obs file cannot hold this", [bulleted(outcome.refusals)], ["Save as .json…"]);
  if (answer === "Save anyway") return await saveTo(file, { ...leave, accept: true });
  return answer !== undefined && await saveAs(file.replace(/obs$/i, "json"));
}
