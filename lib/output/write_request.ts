import type { Plan } from "../render/plan.ts";
import type { Session } from "../render/session.ts";
import type { OutputFolder } from "./folder.ts";
import type { Output } from "./output.ts";

/** The frames of a plan, on their way to an output. */
export interface Delivery {
  readonly session: Session;
  readonly plan: Plan;
  readonly output: Output;
  readonly folder: OutputFolder;
  /** Whether finished files go into the folder's resume record. */
  readonly recorded: boolean;
}

/** How many frames did not have to be drawn. */
export interface Savings {
  /** Kept from an earlier run. */
  readonly skipped: number;
  /** The same as the frame before. */
  readonly repeated: number;
}
