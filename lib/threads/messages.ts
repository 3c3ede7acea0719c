/** What a pool and its workers say to each other. */

export interface JobRequest {
  readonly name: PropertyKey;
  readonly input: unknown;
  /** Becomes nonzero when the render is over. */
  readonly cancelled: Int32Array;
  /** Milliseconds for which the user's code may run at a stretch. */
  readonly timeLimit?: number;
}

export interface Failure {
  readonly failure: string;
  /** Whether the request was wrong, rather than the scene. */
  readonly usage?: boolean;
  /** Whether the worker is lost. */
  readonly died?: boolean;
}

/** A warning may come at any time; one of the others ends each job. */
export type Reply = { readonly output: unknown } | Failure | { readonly overdue: true } | { readonly warning: string };

export function runJob(jobs: object, { name, input, cancelled }: JobRequest): unknown {
  return Reflect.get(jobs, name).call(jobs, input, cancelled);
}
