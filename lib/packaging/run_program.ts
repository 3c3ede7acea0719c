/** Runs a program to its end. A failure ends this process too, with the program's own words. */
export async function runProgram(program: string, args: string[], cwd?: string): Promise<string> {
  const { code, stdout, stderr } = await new Deno.Command(program, { args, cwd }).output();
  const said = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes)).join("").trim();
  if (code === 0) return said;
  console.error(said);
  Deno.exit(code);
}
