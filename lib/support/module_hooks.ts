/** This thread's module hooks. While they are on, Deno can neither fetch a static import nor `require` an ES module. */

import type { ModuleHooks, RegisterHooksOptions } from "node:module";

let active: { readonly hooks: RegisterHooksOptions; readonly registration: ModuleHooks } | undefined;

/** Returns those that were on before. */
export function setModuleHooks(hooks: RegisterHooksOptions | undefined): RegisterHooksOptions | undefined {
  const previous = active;
  previous?.registration.deregister();
  active = hooks && { hooks, registration: process.getBuiltinModule("node:module").registerHooks(hooks) };
  return previous?.hooks;
}

export function withoutModuleHooks<T>(action: () => T): T {
  const hooks = setModuleHooks(undefined);
  try {
    return action();
  } finally {
    setModuleHooks(hooks);
  }
}
