/** What survives a reload of the page: the place, for this tab, and unsaved work, for this browser. */

import type { OpenedDocument } from "../protocol.ts";
import { currentDocument, isUnsaved, type State, state, watch } from "./state.ts";

export type Place = Pick<State, "file" | "untitled" | "frame" | "params" | "quality" | "range" | "size" | "muted">;

const placeKey = (): string => JSON.stringify(["place", state.setting.id, state.setting.file]);
const workKey = (file: string): string => JSON.stringify(["work", state.setting.id, file]);

function read<T>(storage: () => Storage, key: string): T | undefined {
  try {
    return JSON.parse(storage().getItem(key) ?? "") as T;
  } catch {
    return undefined;
  }
}

/** Returns whether there was room. */
function write(storage: () => Storage, key: string, value: unknown): boolean {
  try {
    if (value === undefined) storage().removeItem(key);
    else storage().setItem(key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

export const keptPlace = (): Place | undefined => read(() => sessionStorage, placeKey());
export const keptWork = (file: string): OpenedDocument | undefined => read(() => localStorage, workKey(file));
export const forgetWork = (file: string): unknown => write(() => localStorage, workKey(file), undefined);

export function startKeeping(): void {
  let kept = true;
  let keptFor: string | undefined;
  watch(() => [currentDocument(), state.saved, state.stamp], () => {
    const { file, stamp } = state;
    if (isUnsaved()) kept = write(() => localStorage, workKey(keptFor = file), { document: currentDocument(), stamp });
    // Another tab's work on the same file is not this one's to forget.
    else if (keptFor === file) {
      forgetWork(file);
      keptFor = undefined;
    }
  });
  addEventListener("pagehide", () => {
    const { file, untitled, frame, params, quality, range, size, muted } = state;
    if (file !== "") {
      write(
        () => sessionStorage,
        placeKey(),
        { file, untitled, frame, params, quality, range, size, muted } satisfies Place,
      );
    }
  });
  addEventListener("beforeunload", (event) => isUnsaved() && !kept && event.preventDefault());
}
