import { freePort, startCli, until } from "../helpers.ts";

export const PASSWORD = "s3cret-word";

/** A Redis of the test's own, and workers for it. All are stopped at the end of an `await using` block. */
export async function startFarm() {
  const port = freePort();
  const url = `redis://:${PASSWORD}@127.0.0.1:${port}`;
  const commands = [];
  const args = ["--bind", "127.0.0.1", "--port", `${port}`, "--requirepass", PASSWORD, "--save", ""];
  const redis = new Deno.Command("redis-server", { args, stdout: "null" }).spawn();
  await until(() =>
    Deno.connect({ hostname: "127.0.0.1", port }).then((link) => {
      link.close();
      return true;
    }, () => false)
  );
  async function ask(...words) {
    const args = ["-u", url.replace("//:", "//default:"), ...words];
    return new TextDecoder().decode((await new Deno.Command("redis-cli", { args }).output()).stdout);
  }
  function follow(child) {
    const command = { said: "", kill: (signal) => Deno.kill(-child.pid, signal) };
    command.outcome = (async () => {
      for await (const text of child.stderr.pipeThrough(new TextDecoderStream())) command.said += text;
      await child.stdout.cancel();
      return { code: (await child.status).code, stderr: command.said };
    })();
    commands.push(command);
    return command;
  }
  return {
    url,
    /** Starts a submission, which also leads a process group. `said` is its standard error so far. */
    submit(cwd, args, env) {
      const child = startCli(cwd, ["farm", "submit", "--redis", url, "--workers", "1", ...args], env, {
        detached: true,
      });
      return follow(child);
    },
    /** How many jobs are waiting for a worker. */
    waiting: async () => Number(await ask("llen", "bull:shutterline:wait")),
    /** How often a job has been put back in the queue. */
    handedBack: async () =>
      (await ask("xrange", "bull:shutterline:events", "-", "+")).split("event\ndelayed").length - 1,
    /** The worker leads a process group, so that it can die whole, as a machine does. */
    addWorker(root, env) {
      const child = startCli(root, ["farm", "work", "--redis", url, "--root", root, "--workers", "1"], env, {
        detached: true,
      });
      return follow(child);
    },
    async [Symbol.asyncDispose]() {
      for (const command of commands) await Promise.try(() => command.kill("SIGKILL")).catch(() => {});
      redis.kill();
      await Promise.all([redis.status, ...commands.map(({ outcome }) => outcome)]);
    },
  };
}
