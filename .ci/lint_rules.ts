/** The project's own lint rule: commas do not join statements, except in the head of a `for` loop. */

const inLoopHead = (node: { parent: { type: string } }): boolean => node.parent.type === "ForStatement";

const plugin: Deno.lint.Plugin = {
  name: "shutterline",
  rules: {
    "one-statement-a-line": {
      create: (context) => ({
        SequenceExpression(node) {
          if (!inLoopHead(node)) context.report({ node, message: "Write these as separate statements." });
        },
        VariableDeclaration(node) {
          if (node.declarations.length === 1 || inLoopHead(node)) return;
          context.report({ node, message: "Declare each on a line of its own." });
        },
      }),
    },
  },
};

export default plugin;
