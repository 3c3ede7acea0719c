/** What a farm command and its queue process say to each other, as lines of JSON. */

/** The first line that the queue process reads. The end of its input tells it to stop. */
export interface Order {
  readonly url: string;
  readonly queue: string;
  /** The first tasks to submit, which may be none. Without the list, it works. */
  readonly tasks?: readonly unknown[];
}

/** From a submitting command. Tasks are indexed in the order in which they come. */
export interface FurtherTask {
  readonly task: unknown;
}

/** From a working command, about the task in hand. */
export type Answer =
  | { readonly fraction: number }
  | { readonly result: unknown }
  | { readonly error: string; /** Whether another attempt would be in vain. */ readonly final?: boolean }
  | { readonly refusal: string }
  | { readonly handBack: true };

export type QueueEvent =
  | { readonly ready: true }
  | { readonly warning: string }
  | { readonly fatal: string }
  | { readonly task: unknown; readonly retry: boolean }
  | { readonly index: number; readonly fraction: number }
  | { readonly index: number; readonly result: unknown }
  | { readonly index: number; readonly error: string };
