import { ShutterlineError } from "../../../support/errors.ts";

export function damaged(problem: string): ShutterlineError {
  return new ShutterlineError(`the WebP is damaged: ${problem}; copy or export it again`);
}
