/** Which entries of a list each node made, in a walk of one sample that draws only what nodes cover. */

import { EmbedContent } from "../film/embed.ts";
import type { Node } from "../node.ts";
import type { SceneScope } from "../timeline/overrides.ts";
import { read } from "../track.ts";
import { CLIP } from "./node_path.ts";
import type { Space } from "./space.ts";

export interface Visit {
  readonly node: Node;
  /** Names the same node at another time. */
  readonly key: string;
  readonly parent: Visit | undefined;
  /** The key of the part of a sequence that it is in. */
  readonly part: string;
  readonly time: number;
  readonly scene: SceneScope;
  /** Its entries are [first, end). */
  readonly first: number;
  end: number;
  isLeaf: boolean;
}

export class Visits {
  /** Back to front, each before what it holds. */
  readonly all: Visit[] = [];
  #open: Visit | undefined;
  #isInClip = false;

  /** Calls `draw`, unless the node has faded away. */
  visit(node: Node, index: number, { target: { builder }, clock }: Space, draw: () => void): void {
    if (this.#isInClip) return draw();
    if (index === CLIP) {
      this.#isInClip = true;
      draw();
      this.#isInClip = false;
      return;
    }
    const [time] = clock.times;
    if (read(node.tracks.visible, time) === false || read(node.tracks.opacity, time) as number <= 0) return;
    const parent = this.#open;
    // A part is the same within a transition as outside it.
    const number = node.content instanceof EmbedContent ? node.content.part : undefined;
    const outer = parent?.part ?? "";
    const part = number === undefined ? outer : `${outer}#${number}`;
    const key = number === undefined ? `${parent?.key ?? ""}/${index}` : part;
    const first = builder.entryCount;
    const visit = { node, key, parent, part, time, scene: clock.scene, first, end: first, isLeaf: true };
    if (parent) parent.isLeaf = false;
    this.all.push(this.#open = visit);
    draw();
    visit.end = builder.entryCount;
    this.#open = parent;
  }
}
